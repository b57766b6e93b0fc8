using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>stages</c>, <c>horizon_years</c> and <c>economics</c> of a grid study.</summary>
internal static class StageKeys
{
    private static readonly NumberShape AddedMw = Shape.In(Mw);

    public static Shape<StageInput[]> Stages { get; } = Shape.Mapping(keys => new StageInput(
            keys.Required("year", Shape.In(Year), "Its first year, at whose start its storage is bought."),
            keys.Optional(
                "load_growth",
                Shape.Number.Above(-1).AtMost(1),
                0,
                "The rise of load over the stage before, as a fraction: in all, not each year."),
            keys.Optional("added_wind_mw", AddedMw, 0, "Wind capacity on top of the stage before, shared among the farms by size."),
            keys.Optional("added_solar_mw", AddedMw, 0, "Solar capacity on top of the stage before, shared among the farms by size."),
            keys.Optional(
                "storage_cost_scale",
                Shape.Positive.AtMost(10),
                "From this stage on, storage costs this multiple of what storage.technologies says."),
            keys.Optional(
                "storage_costs",
                Shape.Mapping(TechnologyKeys.DeclareCosts).Named(),
                [],
                "From this stage on, the costs of the technologies named.")))
        .List(1, MostStages)
        .Check(RefuseFallingYears)
        .Select(stages => stages.ToArray());

    public static Shape<int> HorizonYears { get; } = Shape.Integer(1, MostYears);

    /// <summary>The section <c>economics</c>, whose one key is the discount rate.</summary>
    public static Shape<double> Discount { get; } =
        Shape.Mapping(keys => keys.Required("discount", CommonKeys.Rate, "The yearly discount rate, as a fraction."));

    /// <summary>Reports what does not fit together, and then gives a horizon that must not be used.</summary>
    public static Horizon Horizon(StageInput[] stages, GridInputs inputs, ImmutableArray<Farm> farms, StudyKey study)
    {
        var storage = inputs.Storage;
        var planned = new List<PlanningStage>();
        var before = new PlanningStage(0, 1, 0, 0, storage.Options.Technologies);
        foreach (var (index, stage) in stages.Index())
        {
            var key = study["stages"][index];
            RequireFarms(stage.AddedWindMw, FarmType.Wind, farms, key["added_wind_mw"]);
            RequireFarms(stage.AddedSolarMw, FarmType.Solar, farms, key["added_solar_mw"]);
            before = new(
                stage.Year,
                before.LoadScale * (1 + stage.LoadGrowth),
                before.AddedWindMw + stage.AddedWindMw,
                before.AddedSolarMw + stage.AddedSolarMw,
                Technologies(stage, before, storage, key["storage_costs"]));
            planned.Add(before);
        }

        var years = Years(stages, inputs, study);
        foreach (var (index, _) in storage.Technologies.Index().Where(each => years > each.Item.LifeYears && each.Item.LifeYears % 1 != 0))
        {
            study["storage"]["technologies"][index]["life_years"].Refuse("With stages a battery serves whole years. Round it.");
        }

        return new([.. planned], stages[0].Year + years - 1, inputs.Discount ?? 0);
    }

    private static int Years(StageInput[] stages, GridInputs inputs, StudyKey study)
    {
        var untilLast = stages[^1].Year - stages[0].Year;
        var years = inputs.HorizonYears ?? untilLast + (stages.Length > 1 ? stages[^1].Year - stages[^2].Year : 1);
        if (years > MostYears || untilLast >= MostYears)
        {
            study["stages"].Fault(Invariant($"cover more than the limit of {MostYears} years. Check each year, and horizon_years."));
        }
        else if (years <= untilLast)
        {
            study["horizon_years"].Refuse(
                Invariant($"The horizon would end before the stage of {stages[^1].Year}. Give at least {untilLast + 1}."));
        }

        if (years > 1 && inputs.Discount is null)
        {
            study["stages"].Fault(Invariant($"cover {years} years, whose costs must be discounted. Add economics.discount, such as 0.06."));
        }

        return years;
    }

    private static ImmutableArray<Technology> Technologies(StageInput stage, PlanningStage before, StorageInput storage, StudyKey key)
    {
        var technologies = stage.CostScale is { } scale
            ? [.. storage.Options.Technologies.Select(each =>
                each with { AnnualCostPerKw = scale * each.AnnualCostPerKw, AnnualCostPerKwh = scale * each.AnnualCostPerKwh })]
            : before.Technologies;
        var names = technologies.Select(each => each.Name).ToList();
        foreach (var (name, costs) in stage.Costs)
        {
            var index = names.FindIndex(each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                key[name].Fault($"is no technology of this study. Name one of {Wording.List(names)}.");
            }
            else if (Given(costs).Except(Given(storage.Technologies[index].Costs)).Any())
            {
                key[name].Fault($"has a cost that the technology itself has not. Give {Wording.Or(Given(storage.Technologies[index].Costs))}.");
            }
            else
            {
                technologies = technologies.SetItem(index, storage.Technologies[index].Priced(technologies[index], costs, projection: 1));
            }
        }

        return technologies;
    }

    private static IEnumerable<string> Given(StorageCosts costs) =>
        new[]
        {
            (Key: "annual_cost_per_kw", Cost: costs.AnnualPerKw),
            (Key: "annual_cost_per_kwh", Cost: costs.AnnualPerKwh),
            (Key: "overnight_cost_per_kw", Cost: costs.OvernightPerKw),
            (Key: "overnight_cost_per_kwh", Cost: costs.OvernightPerKwh),
        }.Where(each => each.Cost is not null).Select(each => each.Key);

    private static void RequireFarms(double addedMw, FarmType type, ImmutableArray<Farm> farms, StudyKey key)
    {
        if (addedMw > 0 && !farms.Any(farm => farm.Type == type && farm.CapacityMw > 0))
        {
            key.Refuse($"It is shared among the {type.ToString().ToLowerInvariant()} farms, and the fleet has none with any capacity. "
                + "List one under 'generators', or remove it.");
        }
    }

    private static void RefuseFallingYears(ImmutableArray<StageInput> stages, StudyKey key)
    {
        foreach (var index in Enumerable.Range(1, stages.Length - 1).Where(index => stages[index].Year <= stages[index - 1].Year))
        {
            key[index]["year"].Refuse(Invariant($"It must be later than that of the stage before, {stages[index - 1].Year}."));
        }
    }
}

internal sealed record StageInput(
    int Year,
    double LoadGrowth,
    double AddedWindMw,
    double AddedSolarMw,
    double? CostScale,
    ImmutableArray<KeyValuePair<string, StorageCosts>> Costs);
