using EssGrid.Core.Economics;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>storage</c> section of a grid study.</summary>
internal static class StorageKeys
{
    public const int MaxTechnologies = 100;

    private static readonly Shape<Technology> Technology = Shape.Mapping(keys =>
        {
            keys.OneOf("annual_cost_per_kw", "overnight_cost_per_kw");
            return new TechnologyInput(
                keys.Required("name", Shape.Text, "What the plan calls it."),
                keys.Required("duration_h", Shape.Positive.AtMost(8760), "The hours for which it can discharge at full power."),
                keys.Optional("annual_cost_per_kw", Shape.NonNegative, "The equivalent annual cost of a kW."),
                keys.Optional("overnight_cost_per_kw", Shape.NonNegative, "What a kW costs to build; needs life_years and discount."),
                keys.Optional("life_years", Shape.Number.AtLeast(1).AtMost(200), "The years over which the overnight cost is spread."),
                keys.Optional("discount", Shape.NonNegative.Below(1), "The yearly discount rate, as a fraction."),
                keys.Optional(
                    "projection",
                    Shape.Positive.AtMost(10),
                    "Multiplies the overnight cost, for prices in the year of building. 1 if left out."));
        })
        .Then((input, key) => new Technology(input.Name, input.DurationHours, AnnualCostPerKw(input, key)));

    public static Shape<StorageOptions> Storage { get; } = Shape.Mapping(keys =>
    {
        keys.Optional("sites", Shape.Word("solar"), "solar", "Where storage may be built: at each solar farm, which alone charges it.");
        return new StorageOptions(
            keys.Required("technologies", Technology.List(1, MaxTechnologies).Check(RefuseRepeatedNames), "The kinds of storage on offer."),
            keys.Required(
                "site_limit_mw",
                Shape.NonNegative.AtMost(GeneratorsFile.MaxCapacityMw),
                "The most power at one site, all technologies together."),
            keys.Optional("round_trip_efficiency", Shape.Efficiency, 0.85, "The share of charged energy that comes back."),
            keys.Optional("operating_cost_per_mwh", Shape.NonNegative, 0, "Paid on charge and on discharge."));
    });

    /// <summary>Equation (20): projection × overnight cost × r ÷ (1 − (1 + r)^−life).</summary>
    private static double AnnualCostPerKw(TechnologyInput input, StudyKey key)
    {
        if (input.AnnualCostPerKw is { } annualCost)
        {
            foreach (var unused in new[] { key["life_years"], key["discount"], key["projection"] }.Where(each => each.IsGiven))
            {
                unused.Refuse("It goes with overnight_cost_per_kw, and has no effect on annual_cost_per_kw. Remove it.");
            }

            return annualCost;
        }

        foreach (var missing in new[] { key["life_years"], key["discount"] }.Where(each => !each.IsGiven))
        {
            missing.Refuse("Add it: an overnight cost is spread over life_years at the rate discount.");
        }

        return input is { OvernightCostPerKw: { } overnightCost, LifeYears: { } lifeYears, Discount: { } discount }
            ? (input.Projection ?? 1) * overnightCost * CashFlows.CapitalRecoveryFactor(discount, lifeYears)
            : 0;
    }

    private static void RefuseRepeatedNames(ImmutableArray<Technology> technologies, StudyKey key)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, _) in technologies.Index().Where(each => !names.Add(each.Item.Name)))
        {
            key[index]["name"].Refuse("An earlier technology has that name. Give each its own.");
        }
    }

    private sealed record TechnologyInput(
        string Name,
        double DurationHours,
        double? AnnualCostPerKw,
        double? OvernightCostPerKw,
        double? LifeYears,
        double? Discount,
        double? Projection);
}
