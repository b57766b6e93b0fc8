using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>The true costs are a newsvendor's. How often the bounds hold is measured by the coverage benchmark.</summary>
public sealed class ConfidenceTests
{
    private static readonly NewsvendorGrid Grid = new(townMw: 0);

    [Fact]
    public async Task The_bounds_hold_the_true_cost_and_the_true_gap_of_a_poor_plan()
    {
        var problem = Grid.Problem(10, seed: 1) with
        {
            Plan = [new(0, 0, 0, 1, 1)],
            Analyses = [GridAnalysis.Confidence],
            Confidence = new(0.999),
        };

        var bounds = (await problem.SolveAsync()).Confidence!;

        var gap = 1 - (Grid.TrueCost(Grid.BestMw) / Grid.TrueCost(1));
        Assert.InRange(Grid.TrueCost(1), bounds.ExpectedCostLow, bounds.ExpectedCostHigh);
        Assert.InRange(bounds.GapHigh, gap, 4 * gap);
    }

    [Fact]
    public async Task Each_count_of_a_list_has_the_answer_that_it_has_alone()
    {
        var listed = await Counts(Grid.Problem(300, seed: 2), [40, 150], tolerance: null).SolveAsync();

        Assert.Equal([40, 150, 300], listed.Counts.Select(count => count.Count));
        foreach (var count in listed.Counts)
        {
            var alone = await Grid.Problem(count.Count, seed: 2).SolveAsync();
            Assert.Equal(alone.TotalCost, count.TotalCost, 1e-4 * alone.TotalCost);
        }
    }

    [Fact]
    public async Task The_sample_grows_until_its_bound_meets_the_tolerance_or_it_may_grow_no_more()
    {
        var problem = Grid.Problem(200, seed: 3) with { Confidence = new(0.999, 5) };

        var unmet = await Counts(problem, [25, 50, 100], tolerance: 1e-6).SolveAsync();
        var tolerance = unmet.Counts[..^1].MinBy(count => count.Confidence!.GapHigh)!;
        var met = await Counts(problem, [25, 50, 100], tolerance.Confidence!.GapHigh).SolveAsync();

        Assert.Equal((StudyStatus.Limit, 4), (unmet.Status, unmet.Counts.Length));
        Assert.Contains(unmet.Warnings, warning => warning.StartsWith("With 200 paths, the most allowed", StringComparison.Ordinal));
        Assert.Equal((StudyStatus.Optimal, tolerance.Count), (met.Status, met.Scenarios.Length));
        Assert.All(unmet.Counts, count => Assert.InRange(
            1 - (Grid.TrueCost(Grid.BestMw) / Grid.TrueCost(count.Plan.Sum(battery => battery.PowerMw))), 0, count.Confidence!.GapHigh));
    }

    [Fact]
    public async Task A_stop_among_the_replications_keeps_the_plan_and_claims_no_bounds()
    {
        var problem = Grid.Problem(200, seed: 2);
        var study = new GridStudy(problem with { Analyses = [GridAnalysis.Confidence] });
        using var stop = new CancellationTokenSource();

        var result = (GridResult)await study.SearchAsync(new StopsAt("replication 4", stop, new(study)));

        Assert.Equal((StudyStatus.Limit, null), (result.Status, result.Confidence));
        Assert.Equal<PlannedBattery>((await problem.SolveAsync()).Plan, result.Plan);
        Assert.Contains(result.Warnings, warning => warning.Contains("stopped before its analyses", StringComparison.Ordinal));
    }

    private static GridProblem Counts(GridProblem problem, ImmutableArray<int> earlier, double? tolerance) => problem with
    {
        Scenarios = problem.Scenarios with { Drawn = problem.Scenarios.Drawn! with { EarlierCounts = earlier, Tolerance = tolerance } },
    };

    private sealed class StopsAt(string phase, CancellationTokenSource stop, DirectSearch search) : ISearchContext
    {
        public CancellationToken Stopping => stop.Token;

        public Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            return search.ValueAsync(label, valuations, cancellation);
        }

        public IReadOnlyList<FinishedRound> Recall(string label) => [];

        public void Report(SearchProgress progress)
        {
            if (progress.Phase.StartsWith(phase, StringComparison.Ordinal))
            {
                stop.Cancel();
            }
        }
    }
}
