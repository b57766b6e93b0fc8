using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>stages</c>, <c>horizon_years</c> and <c>economics</c> of a grid study.</summary>
internal static class StageKeys
{
    /// <summary>Thirds written as 0.333 add up.</summary>
    private const double RoundingOfProbabilities = 2e-3;

    private static readonly Shape<ImmutableArray<BranchInput>> Branches = Shape.Mapping(keys => new BranchInput(
            keys.Required("name", Shape.Text, "What this future is called."),
            keys.Required("probability", Shape.In(Probability), "Its chance, whichever way led here. Those of one stage add up to 1."),
            DeclareChanges(keys)))
        .List(1, MostNodes)
        .Check(CheckBranches);

    public static Shape<StageInput[]> Stages { get; } = Shape.Mapping(keys => new StageInput(
            keys.Required("year", Shape.In(Year), "Its first year, at whose start its storage is bought."),
            DeclareChanges(keys),
            keys.Optional("branches", Branches, [], "The futures into which every way forks at this stage. A key of a branch replaces the stage's own.")))
        .List(1, MostStages)
        .Check(RefuseFallingYears)
        .Check(RefuseTooManyNodes)
        .Select(stages => stages.ToArray());

    public static Shape<int> HorizonYears { get; } = Shape.Integer(1, MostYears);

    /// <summary>The section <c>economics</c>, whose one key is the discount rate.</summary>
    public static Shape<double> Discount { get; } =
        Shape.Mapping(keys => keys.Required("discount", CommonKeys.Rate, "The yearly discount rate, as a fraction."));

    /// <summary>Reports what does not fit together, and then gives a horizon that must not be used.</summary>
    public static Horizon Horizon(StageInput[] stages, GridInputs inputs, ImmutableArray<Farm> farms, StudyKey study)
    {
        var storage = inputs.Storage;
        var nodes = new StageTree(storage, farms).Nodes(stages, study["stages"]);
        var years = Years(stages, inputs, study);
        foreach (var (index, _) in storage.Technologies.Index().Where(each => years > each.Item.LifeYears && each.Item.LifeYears % 1 != 0))
        {
            study["storage"]["technologies"][index]["life_years"].Refuse("With stages a battery serves whole years. Round it.");
        }

        return new(nodes, stages[0].Year + years - 1, inputs.Discount ?? 0);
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

    private static StageChanges DeclareChanges(Keys keys) => new(
        keys.Optional("load_growth", Shape.Number.Above(-1).AtMost(1), "The rise of load over the stage before, as a fraction: in all, not each year."),
        keys.Optional("added_wind_mw", Shape.In(Mw), "Wind capacity on top of the stage before, shared among the farms by size."),
        keys.Optional("added_solar_mw", Shape.In(Mw), "Solar capacity on top of the stage before, shared among the farms by size."),
        keys.Optional("storage_cost_scale", Shape.Positive.AtMost(10), "From this stage on, storage costs this multiple of what storage.technologies says."),
        keys.Optional("storage_costs", Shape.Mapping(TechnologyKeys.DeclareCosts).Named(), "From this stage on, the costs of the technologies named."));

    private static void CheckBranches(ImmutableArray<BranchInput> branches, StudyKey key)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, branch) in branches.Index())
        {
            if (branch.Name.Contains('/', StringComparison.Ordinal))
            {
                key[index]["name"].Refuse("A slash stands between the branches in the name of a node. Use another sign.");
            }
            else if (!names.Add(branch.Name))
            {
                key[index]["name"].Refuse("An earlier branch of this stage has that name. Give each its own.");
            }
        }

        if (branches.Sum(branch => branch.Probability) is var total && Math.Abs(total - 1) > RoundingOfProbabilities)
        {
            key.Fault(Invariant($"have probabilities that add up to {total:0.######}. Change them so that they add up to 1."));
        }
    }

    private static void RefuseTooManyNodes(ImmutableArray<StageInput> stages, StudyKey key)
    {
        var (ofYear, nodes) = (1.0, 0.0);
        foreach (var stage in stages)
        {
            ofYear *= Math.Max(1, stage.Branches.Length);
            nodes += ofYear;
        }

        if (nodes > MostNodes)
        {
            key.Fault(Invariant($"make a tree of {nodes:N0} nodes; the limit is {MostNodes}. Fork at fewer stages, or into fewer branches."));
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

internal sealed record StageInput(int Year, StageChanges Changes, ImmutableArray<BranchInput> Branches);

internal sealed record BranchInput(string Name, double Probability, StageChanges Changes);

/// <summary>How a stage, or one of its branches, differs from the stage before. What is left out is null.</summary>
internal sealed record StageChanges(
    double? LoadGrowth, double? AddedWindMw, double? AddedSolarMw, double? CostScale, ImmutableArray<KeyValuePair<string, StorageCosts>>? Costs)
{
    public StageChanges Over(StageChanges stage) => new(
        LoadGrowth ?? stage.LoadGrowth, AddedWindMw ?? stage.AddedWindMw, AddedSolarMw ?? stage.AddedSolarMw, CostScale ?? stage.CostScale, Costs ?? stage.Costs);
}
