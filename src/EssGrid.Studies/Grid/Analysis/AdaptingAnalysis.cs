using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Searching;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>Finds the best schedule that buys the same in every branch of a tree, to show what adapting is worth.</summary>
internal static class AdaptingAnalysis
{
    /// <summary>It has no plan, and an unknown cost, where no one schedule lets every branch balance.</summary>
    public static async Task<FixedSchedule> RunAsync(Findings findings, Planner planner, PlanOperation best, CancellationToken stopping)
    {
        var model = findings.Model;
        var mean = new double[best.Plan.Length];
        foreach (var (twins, item) in model.Rules.Twins.SelectMany(twins => twins, (twins, item) => (twins, item)))
        {
            mean[item] = twins.Sum(twin => model.Schedule.NodeOf(twin).Probability * best.Plan[twin]);
        }

        var sizing = await planner.TrySizeAsync("sizing a fixed schedule", findings, new() { IsFixedSchedule = true }, model.Schedule.Tidied(mean));
        if (sizing is { Stopped: true })
        {
            throw new OperationCanceledException(stopping);
        }

        // Both are found only to within the gap, and the tree could follow the fixed schedule.
        var plan = model.Schedule.Tidied(sizing?.Plan ?? new double[mean.Length]);
        var batteries = PlanTables.Batteries(model, plan).GroupBy(battery => (battery.Year, battery.Site, battery.Technology));
        var additions = PlanTables.Additions(model, plan).DistinctBy(addition => (addition.Year, addition.Name, addition.Branch));
        return new(
            Math.Max(best.TotalCost, sizing?.Cost ?? double.NaN),
            [.. batteries.Select(twins => twins.First() with { AnnualCost = twins.Expected(battery => battery.AnnualCost), Node = null, Probability = 1 })],
            [.. additions.Select(addition => addition with { Node = null, Probability = 1 })]);
    }
}
