using EssGrid.Core.Economics;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>One storage technology: its duration or range of durations, its life and its costs.</summary>
internal static class TechnologyKeys
{
    private const double DefaultShortestHours = 1;
    private const double DefaultLongestHours = 8;

    private static readonly NumberShape RangeHours = Shape.In(FreeDurationHours);

    public static Shape<TechnologyInput> Technology { get; } = Shape.Mapping(keys =>
        {
            keys.OneOf("annual_cost_per_kw", "overnight_cost_per_kw");
            return new TechnologyInput(
                keys.Required("name", Shape.Text, "What the plan calls it."),
                keys.Optional(
                    "duration_h",
                    Shape.In(FixedDurationHours),
                    "The hours for which it can discharge at full power. Leave it out to size energy apart."),
                keys.Optional("min_duration_h", RangeHours, DefaultShortestHours, "Without duration_h: the least energy for each MW."),
                keys.Optional("max_duration_h", RangeHours, DefaultLongestHours, "Without duration_h: the most energy for each MW."),
                DeclareCosts(keys),
                keys.Optional(
                    "life_years",
                    Shape.In(LifeYears),
                    "How long it serves, and the years over which an overnight cost is spread."),
                keys.Optional("discount", Shape.NonNegative.Below(1), "The yearly rate at which an overnight cost is spread, as a fraction."),
                keys.Optional(
                    "projection",
                    Shape.Positive.AtMost(10),
                    "Multiplies the overnight costs, for prices in the year of building. 1 if left out."),
                keys.Optional("round_trip_efficiency", Shape.Efficiency, "The share of charged energy that comes back. That of storage if left out."),
                keys.Optional(
                    "self_discharge_per_day", Shape.In(SelfDischargePerDay), 0, "The share of its stored energy that it loses in a day."));
        })
        .Check(CheckDuration)
        .Check(CheckCosts);

    public static StorageCosts DeclareCosts(Keys keys) => new(
        keys.Optional("annual_cost_per_kw", Shape.NonNegative, "The equivalent annual cost of a kW."),
        keys.Optional("annual_cost_per_kwh", Shape.NonNegative, "The equivalent annual cost of a kWh, on top of that of a kW."),
        keys.Optional("overnight_cost_per_kw", Shape.NonNegative, "What a kW costs to build; needs life_years and discount."),
        keys.Optional("overnight_cost_per_kwh", Shape.NonNegative, "What a kWh costs to build, on top of a kW."));

    private static void CheckDuration(TechnologyInput input, StudyKey key)
    {
        if (input.DurationHours is not null)
        {
            RefuseAny(key, ["min_duration_h", "max_duration_h"], "It has no effect beside duration_h. Remove one of the two.");
        }
        else if ((input.Costs.AnnualPerKwh ?? input.Costs.OvernightPerKwh) is null)
        {
            key["duration_h"].Refuse("Add it; or, to size power and energy apart, add annual_cost_per_kwh or overnight_cost_per_kwh.");
        }
        else if (input.LongestHours < input.ShortestHours)
        {
            key.Fault($"has durations from {Wording.Number(input.ShortestHours)} to {Wording.Number(input.LongestHours)} h. "
                + "Make max_duration_h no less than min_duration_h.");
        }
    }

    private static void CheckCosts(TechnologyInput input, StudyKey key)
    {
        if (input.Costs.AnnualPerKw is not null)
        {
            RefuseAny(
                key,
                ["overnight_cost_per_kwh", "discount", "projection"],
                "It goes with overnight_cost_per_kw, and has no effect on annual_cost_per_kw. Remove it.");
            return;
        }

        RefuseAny(key, ["annual_cost_per_kwh"], "It goes with annual_cost_per_kw. Give both costs as annual, or both as overnight.");
        foreach (var missing in new[] { key["life_years"], key["discount"] }.Where(each => !each.IsGiven))
        {
            missing.Refuse("Add it: an overnight cost is spread over life_years at the rate discount.");
        }
    }

    private static void RefuseAny(StudyKey key, string[] names, string fix)
    {
        foreach (var given in names.Select(name => key[name]).Where(each => each.IsGiven))
        {
            given.Refuse(fix);
        }
    }
}

internal sealed record StorageCosts(double? AnnualPerKw, double? AnnualPerKwh, double? OvernightPerKw, double? OvernightPerKwh);

internal sealed record TechnologyInput(
    string Name,
    double? DurationHours,
    double ShortestHours,
    double LongestHours,
    StorageCosts Costs,
    double? LifeYears,
    double? Discount,
    double? Projection,
    double? RoundTripEfficiency,
    double SelfDischargePerDay)
{
    public Technology ToTechnology()
    {
        var unpriced = new Technology(Name, DurationHours ?? ShortestHours, AnnualCostPerKw: 0)
        {
            LongestDurationHours = DurationHours is null ? LongestHours : null,
            LifeYears = LifeYears,
            RoundTripEfficiency = RoundTripEfficiency,
            SelfDischargePerDay = SelfDischargePerDay,
        };
        return Priced(unpriced, Costs, Projection ?? 1);
    }

    /// <summary>Replaces the costs that are given. Equation (20): projection × overnight cost × r ÷ (1 − (1 + r)^−life).</summary>
    public Technology Priced(Technology technology, StorageCosts costs, double projection)
    {
        double? Spread(double? overnight) =>
            overnight is null ? null : projection * overnight * CashFlows.CapitalRecoveryFactor(Discount!.Value, LifeYears!.Value);
        return technology with
        {
            AnnualCostPerKw = costs.AnnualPerKw ?? Spread(costs.OvernightPerKw) ?? technology.AnnualCostPerKw,
            AnnualCostPerKwh = costs.AnnualPerKwh ?? Spread(costs.OvernightPerKwh) ?? technology.AnnualCostPerKwh,
        };
    }
}
