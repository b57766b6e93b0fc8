using EssGrid.Studies.Grid;
using EssGrid.Testing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EssGrid.Benchmarks;

/// <summary>How often the grid study's 95% bounds hold, on cases whose true costs are known, and how plain sampling does with as many paths.</summary>
internal sealed class CoverageBenchmark : IBenchmark
{
    private const int Repetitions = 200;
    private const int StudyPaths = 30;
    private const double LeastCoverage = 0.9;

    private static readonly (string Name, NewsvendorGrid Grid)[] Cases =
    [
        ("Shortage at the system's peak", new(townMw: 0)),
        ("Load pocket, half of the load", new(townMw: 100)),
        ("Load pocket, a tenth of the load", new(townMw: 900)),
    ];

    public string Name => "coverage";

    public string Description => "How often the 95% confidence bounds of a grid plan hold, in 200 repetitions.";

    public async Task RunAsync(BenchmarkRun run)
    {
        foreach (var (name, grid) in Cases)
        {
            var (ours, plain) = (new Outcome[Repetitions], new Outcome[Repetitions]);
            await Parallel.ForAsync(0, Repetitions, async (seed, _) =>
            {
                var problem = grid.Problem(StudyPaths, seed) with { Analyses = [GridAnalysis.Confidence] };
                var result = await DirectSearch.RunAsync<GridResult>(new GridStudy(problem));
                var builtMw = result.Plan.Sum(battery => battery.PowerMw);
                ours[seed] = Judge(grid, builtMw, result.Confidence!);
                plain[seed] = Judge(grid, builtMw, PlainBounds(grid, problem.Scenarios.Drawn!, builtMw, result.Confidence!));
            });

            var (cost, gap) = (Share(ours, outcome => outcome.CoversCost), Share(ours, outcome => outcome.CoversGap));
            var target = $"{LeastCoverage:0%} or more";
            run.Table.Add($"{name}: cost interval holds", $"{cost:0.0%}, on average ±{ours.Average(outcome => outcome.HalfWidth):0.0%}", target, cost >= LeastCoverage);
            run.Table.Add($"{name}: gap bound holds", $"{gap:0.0%}, {ours.Average(outcome => outcome.GapHigh):0.0%} on average", target, gap >= LeastCoverage);
            run.Table.Add(
                $"{name}: by plain sampling",
                $"cost {Share(plain, outcome => outcome.CoversCost):0.0%}, ±{plain.Average(outcome => outcome.HalfWidth):0.0%}; "
                + $"gap {Share(plain, outcome => outcome.CoversGap):0.0%}, {plain.Average(outcome => outcome.GapHigh):0.0%} on average");
        }
    }

    private static double Share(Outcome[] outcomes, Func<Outcome, bool> holds) => (double)outcomes.Count(holds) / outcomes.Length;

    private static Outcome Judge(NewsvendorGrid grid, double builtMw, ConfidenceBounds bounds)
    {
        var cost = grid.TrueCost(builtMw);
        return new(
            bounds.ExpectedCostLow <= cost && cost <= bounds.ExpectedCostHigh,
            cost - grid.TrueCost(grid.BestMw) <= bounds.GapHigh * bounds.ExpectedCost,
            (bounds.ExpectedCostHigh - bounds.ExpectedCostLow) / (2 * cost),
            bounds.GapHigh);
    }

    /// <summary>Mak, Morton and Wood's procedure as published, on independent paths, from the case's own formulas.</summary>
    private static ConfidenceBounds PlainBounds(NewsvendorGrid grid, DrawnPaths drawn, double builtMw, ConfidenceBounds like)
    {
        const int PathsInSample = 50;
        var paths = Enumerable.Range(drawn.Count, like.Paths).Select(path => drawn.Model.Draw(drawn.Seed, path)).ToArray();
        var costs = paths.Select(path => grid.CostOn(path, builtMw)).ToArray();
        var gaps = paths.Chunk(PathsInSample).Take(like.Replications)
            .Select(sample => (Paths: sample, BestMw: grid.BestMwFor(sample)))
            .Select(sample => sample.Paths.Average(path => grid.CostOn(path, builtMw) - grid.CostOn(path, sample.BestMw)))
            .ToArray();
        static double Quantile(double[] values, double probability) =>
            values.Mean() + (StudentT.InvCDF(0, 1, values.Length - 1, probability) * values.StandardDeviation() / Math.Sqrt(values.Length));
        return like with
        {
            ExpectedCost = costs.Mean(),
            ExpectedCostLow = Quantile(costs, (1 - like.Level) / 2),
            ExpectedCostHigh = Quantile(costs, (1 + like.Level) / 2),
            GapHigh = Quantile(gaps, like.Level) / costs.Mean(),
        };
    }

    private readonly record struct Outcome(bool CoversCost, bool CoversGap, double HalfWidth, double GapHigh);
}
