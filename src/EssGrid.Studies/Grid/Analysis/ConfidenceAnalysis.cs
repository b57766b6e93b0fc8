using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Searching;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>
/// A plan's true expected cost, and a bound on its optimality gap by the multiple replications procedure (Mak, Morton and Wood 1999).
/// The optimum of an unbiased sample is on average below the true one, so the plan's cost less that optimum, both on the same sample,
/// is on average above the true gap. The samples and their optima serve every plan of a study.
/// </summary>
internal sealed class ConfidenceAnalysis(GridModel model, Planner planner, CancellationToken stopping)
{
    /// <summary>Pricing a sample costs a small part of solving it, so the cost is estimated from this many times the samples.</summary>
    private const int PricedPerSolved = 3;

    private const int FewestPaths = 50;
    private const int MostPaths = 100;
    private const int MostPathsForTolerance = 1000;

    private readonly ConfidenceOptions _options = model.Problem.Confidence ?? new();
    private (Sample[] Samples, double[] LowerBounds)? _replications;

    /// <summary>Null, with the planner's warning, where the plan leaves some fresh path unable to balance.</summary>
    /// <param name="count">The paths that the plan was found on.</param>
    public async Task<ConfidenceBounds?> RunAsync(double[] plan, int count)
    {
        var paths = _options.Paths ?? DefaultPaths(count);
        if (_replications?.Samples[0].Count != paths)
        {
            _replications = await ReplicateAsync(plan, paths);
        }

        var (samples, lowerBounds) = _replications.Value;
        var costs = await PriceAsync(plan, samples);
        if (!costs.All(double.IsFinite))
        {
            return null;
        }

        double[] gaps = [.. lowerBounds.Zip(costs, (lowerBound, cost) => Math.Max(0, cost - lowerBound))];

        var (mean, quantile) = (costs.Mean(), Quantile(costs, (1 + _options.Level) / 2));
        var low = mean - (Math.Max(quantile, Skewed(costs, quantile)) * StandardError(costs));
        var high = mean + (Math.Max(quantile, -Skewed(costs, -quantile)) * StandardError(costs));
        var gapHigh = (gaps.Mean() + (Quantile(gaps, _options.Level) * StandardError(gaps))) / Math.Max(1, Math.Abs(mean));
        return new(_options.Level, mean, low, high, gapHigh, samples.Length * paths, gaps.Length);
    }

    private static double Quantile(double[] values, double probability) => StudentT.InvCDF(0, 1, values.Length - 1, probability);

    private static double StandardError(double[] values) => values.StandardDeviation() / Math.Sqrt(values.Length);

    /// <summary>
    /// A quantile of the t statistic of skewed values, by Hall's (1992) cubic transformation. Samples that miss the worst days have
    /// both a low mean and a small spread, so a symmetric interval ends too low.
    /// </summary>
    private static double Skewed(double[] values, double quantile)
    {
        var skew = values.Skewness() / (6 * Math.Sqrt(values.Length));
        return Math.Abs(skew) > 1e-9 ? (Math.Cbrt(1 + (6 * skew * (quantile - skew))) - 1) / (2 * skew) : quantile;
    }

    /// <summary>The bound's bias falls only as the replications grow, so a search for a tolerance must let them.</summary>
    private int DefaultPaths(int count)
    {
        var drawn = model.Problem.Scenarios.Drawn!;
        return drawn.Tolerance is null
            ? Math.Clamp(drawn.Count, FewestPaths, MostPaths)
            : Math.Clamp(count, FewestPaths, MostPathsForTolerance);
    }

    /// <summary>The plan's total cost on each of some samples of one size, all in one round.</summary>
    private async Task<double[]> PriceAsync(double[] plan, Sample[] samples)
    {
        var together = new Sample(
            [.. samples.SelectMany(sample => sample.Paths)], [.. samples.SelectMany(sample => sample.Probabilities)]);
        var operating = await planner.OperatingCostsAsync("pricing the plan on fresh paths", plan, together, stopping);
        var paths = samples[0].Count;
        double[][] OperatingCostsOf(int sample) => [.. operating.Select(epoch => epoch[(sample * paths)..((sample + 1) * paths)])];
        return [.. samples.Select((sample, index) => model.TotalCost(plan, sample, OperatingCostsOf(index)))];
    }

    /// <summary>Takes each search's proven lower bound, not its best cost, so that a gap left by the solver only widens the result.</summary>
    private async Task<(Sample[], double[])> ReplicateAsync(double[] start, int paths)
    {
        var seed = model.Problem.Scenarios.Drawn!.Seed;
        var samples = await FreshSamples.DrawAsync(planner, seed, PricedPerSolved * _options.Replications, paths, stopping);
        var lowerBounds = new double[_options.Replications];
        for (var i = 0; i < lowerBounds.Length; i++)
        {
            lowerBounds[i] = (await planner.SizeAsync($"replication {i + 1} of {lowerBounds.Length}", new(model, samples[i]), Scope.All, start)).LowerBound;
            stopping.ThrowIfCancellationRequested();
        }

        return (samples, lowerBounds);
    }
}
