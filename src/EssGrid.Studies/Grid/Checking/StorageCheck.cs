using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>Checks what a grid problem may build, in which stages, and a plan that is given.</summary>
internal sealed class StorageCheck(GridProblem problem)
{
    /// <summary>A plan's sizes are rounded, and may pass the site's limit by that.</summary>
    private const double RoundingMw = 1;

    private ImmutableArray<Technology> Technologies => problem.Storage.Technologies;

    public void Check(Field at)
    {
        at.Part(problem.Storage, CheckStorage);
        at.Part(problem.Horizon, CheckHorizon);
        if (GridSize.WhyTooLarge(problem) is { } excess)
        {
            at[nameof(problem.Storage)].Refuse($"{excess}");
        }

        var sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage).Length;
        at.Each(problem.Plan, WholeRange.Any, (purchase, at) => CheckPurchase(purchase, sites, at));
    }

    private static void CheckTechnology(Technology technology, Field at)
    {
        var isFixed = technology.LongestDurationHours is null;
        at.Number(technology.DurationHours, isFixed ? GridRanges.FixedDurationHours : GridRanges.FreeDurationHours);
        at.Number(technology.LongestDurationHours, GridRanges.FreeDurationHours.AtLeast(technology.DurationHours));
        at.Number(technology.AnnualCostPerKw, Interval.NonNegative.Computed());
        at.Number(technology.AnnualCostPerKwh, Interval.NonNegative.Computed());
        at.Number(technology.LifeYears, GridRanges.LifeYears);
        at.Number(technology.RoundTripEfficiency, Interval.Efficiency);
        at.Number(technology.SelfDischargePerDay, GridRanges.SelfDischargePerDay);
    }

    private static Technology Unpriced(Technology technology) => technology with { AnnualCostPerKw = 0, AnnualCostPerKwh = 0 };

    private static bool IsTree(ImmutableArray<PlanningStage> nodes)
    {
        var years = nodes.Select(node => node.Year).Distinct().ToList();
        var children = nodes.ToLookup(node => node.Fork?.Parent ?? -1, node => node.Fork?.Probability ?? 0);
        return nodes.All(node => node.Fork is { Probability: > 0 } fork && years.IndexOf(node.Year) is var depth && (fork.Parent is { } parent
                ? parent >= 0 && parent < nodes.Length && years.IndexOf(nodes[parent].Year) == depth - 1
                : depth == 0))
            && nodes.Index().Where(node => node.Item.Year < years[^1]).Select(node => node.Index).Append(-1)
                .All(parent => Math.Abs(children[parent].Sum() - 1) < 1e-9);
    }

    private void CheckStorage(StorageOptions storage, Field at)
    {
        at.Each(storage.Technologies, new(1, GridRanges.MostTechnologies), CheckTechnology);
        at.Distinct(storage.Technologies, technology => technology.Name);
        at.Number(storage.SiteLimitMw, GridRanges.Mw);
        at.Number(storage.RoundTripEfficiency, Interval.Efficiency);
        at.Number(storage.OperatingCostPerMwh, Interval.NonNegative);
        at.Indices(storage.Buses, WholeRange.Some, problem.Network.Buses.Length, "buses");
        at.Distinct(storage.Buses ?? [], bus => bus, nameof(storage.Buses));
        at.Part(storage.SiteRules, (rules, at) =>
        {
            at.Whole(rules.MaxSites, GridRanges.MaxSites);
            at.Number(rules.MinSiteMw, Interval.From(0, storage.SiteLimitMw));
            at.Number(rules.CostPerYear, GridRanges.AnnualCost);
        });
    }

    private void CheckHorizon(Horizon horizon, Field at)
    {
        var stages = horizon.Stages;
        var forks = stages.Any(stage => stage?.Fork is not null);
        at.Each(stages, new(1, forks ? GridRanges.MostNodes : GridRanges.MostStages), CheckStage);
        foreach (var (index, (earlier, later)) in stages.Zip(stages.Skip(1)).Index())
        {
            at[nameof(stages)][index + 1].Whole(later.Year, GridRanges.Year with { Least = earlier.Year + (forks ? 0 : 1) });
        }

        if (forks && !IsTree(stages))
        {
            at[nameof(stages)].Refuse($"are no tree: each node must follow one of the year before, and those that follow one must add up to 1.");
        }

        at.Whole(horizon.LastYear, new(stages[^1].Year, stages[0].Year + GridRanges.MostYears - 1));
        at.Number(horizon.Discount, CommonRanges.Rate);
    }

    private void CheckStage(PlanningStage stage, Field at)
    {
        at.Whole(stage.Year, GridRanges.Year);
        at.Number(stage.LoadScale, Interval.NonNegative.Computed());
        at.Number(stage.AddedWindMw, AddedMw(FarmType.Wind));
        at.Number(stage.AddedSolarMw, AddedMw(FarmType.Solar));
        at.Each(stage.Technologies, WholeRange.Exactly(Technologies.Length), CheckTechnology);
        foreach (var (index, own) in Technologies.Index().Where(own => Unpriced(own.Item) != Unpriced(stage.Technologies[own.Index])))
        {
            at[nameof(stage.Technologies)][index].Refuse($"differs from the storage's technology '{own.Name}' in more than its costs.");
        }
    }

    /// <summary>Each stage adds to those before it, and what it adds is shared among the farms.</summary>
    private Interval AddedMw(FarmType type) => problem.Farms.Any(farm => farm.Type == type && farm.CapacityMw > 0)
        ? Interval.From(0, GridRanges.MostStages * GridRanges.MostMw)
        : Interval.From(0, 0);

    private void CheckPurchase(Purchase purchase, int sites, Field at)
    {
        at.Index(purchase.Stage, problem.Horizon?.Stages.Length ?? 1, "stages");
        at.Index(purchase.Site, sites, "sites");
        at.Index(purchase.Technology, Technologies.Length, "technologies");
        at.Number(purchase.PowerMw, Interval.From(0, (problem.Storage.SiteLimitMw * (1 + 1e-6)) + RoundingMw));
        var technology = Technologies[purchase.Technology];
        var longestHours = technology.LongestDurationHours ?? technology.DurationHours;
        at.Number(purchase.EnergyMwh, Interval.From(purchase.PowerMw * technology.DurationHours, purchase.PowerMw * longestHours));
    }
}
