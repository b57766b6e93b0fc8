using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Searching;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>The least and the most power, bought in the first stage, among the plans that keep most of the saving.</summary>
internal sealed class RangeAnalysis(Findings findings, Planner planner, CancellationToken stopping)
{
    /// <summary>Each end is found to within the gap, or to within this share of the slack where that is finer.</summary>
    private const double ShareOfSlack = 0.01;

    private readonly GridModel _model = findings.Model;

    /// <summary>Null where there is no cost without storage, and so no saving.</summary>
    public async Task<PlanRange?> RunAsync(PlanOperation best, PlanOperation withoutStorage)
    {
        var slack = (_model.Problem.Range ?? new()).Slack;
        var room = slack * Math.Max(0, withoutStorage.TotalCost - best.TotalCost);
        if (double.IsNaN(room))
        {
            return null;
        }

        var scale = Math.Max(1, Math.Abs(best.TotalCost));
        var limit = best.TotalCost + room;
        var costs = (limit - Math.Max(1e-9 * scale, Math.Min(_model.Problem.Solver.Gap * scale, ShareOfSlack * room)), limit);
        return new(slack, limit, await EndAsync("least", sign: 1, best, costs), await EndAsync("most", sign: -1, best, costs));
    }

    private async Task<RangeEnd> EndAsync(string which, int sign, PlanOperation best, (double Aim, double Limit) costs)
    {
        var schedule = _model.Schedule;
        double[] shares = [.. best.Plan.Select((_, item) => item < schedule.Batteries && schedule.NodeOf(item) is { Depth: 0 } node ? node.Probability : 0)];
        var end = new Extreme(findings, Scope.All, Array.ConvertAll(shares, share => sign * share), costs, (best.Plan, best.TotalCost));

        // The extensive form leaves no cuts.
        Trial[] first = findings.Master is null ? [new(best.Plan)] : [];
        await planner.PursueAsync($"finding the {which} power that keeps the saving", findings, first.Concat(end.Trials(stopping)));
        var plan = schedule.Tidied(end.Best.Plan);
        var powerMw = plan.Zip(shares, (mw, share) => mw * share).Sum();
        if ((sign * powerMw) - end.Bound > 1e-3 * (1 + powerMw))
        {
            planner.Warn(FormattableString.Invariant(
                $"The search for the {which} power of the range gave up at {powerMw:N1} MW. It may lie as far out as {Math.Abs(end.Bound):N1} MW."));
        }

        return new(powerMw, end.Best.Cost, PlanTables.Batteries(_model, plan), PlanTables.Additions(_model, plan));
    }
}
