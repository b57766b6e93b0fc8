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
        var way = model.Timeline.Nodes[^1].Way;
        double[] once = [.. plan.Select((mw, item) => way.Contains(model.Schedule.StageOf(item)) ? mw : 0)];
        return new(
            Math.Max(best.TotalCost, sizing?.Cost ?? double.NaN),
            [.. PlanTables.Batteries(model, once).Select(battery => battery with { Node = null, Probability = 1 })],
            [.. PlanTables.Additions(model, once).Select(addition => addition with { Node = null, Probability = 1 })]);
    }
}
