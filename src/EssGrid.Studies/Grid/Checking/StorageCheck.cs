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

    private void CheckStorage(StorageOptions storage, Field at)
    {
        at.Each(storage.Technologies, new(1, GridRanges.MostTechnologies), CheckTechnology);
        at.Distinct(storage.Technologies, technology => technology.Name);
        at.Number(storage.SiteLimitMw, GridRanges.Mw);
        at.Number(storage.RoundTripEfficiency, Interval.Efficiency);
        at.Number(storage.OperatingCostPerMwh, Interval.NonNegative);
        at.Indices(storage.Buses, WholeRange.Some, problem.Network.Buses.Length, "buses");
        at.Distinct(storage.Buses ?? [], bus => bus, nameof(storage.Buses));
    }

    private void CheckHorizon(Horizon horizon, Field at)
    {
        var stages = horizon.Stages;
        at.Each(stages, new(1, GridRanges.MostStages), CheckStage);
        foreach (var (index, (earlier, later)) in stages.Zip(stages.Skip(1)).Index())
        {
            at[nameof(stages)][index + 1].Whole(later.Year, GridRanges.Year with { Least = earlier.Year + 1 });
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
