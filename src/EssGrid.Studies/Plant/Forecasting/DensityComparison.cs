using EssGrid.Core.Scenarios;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using KernelDensity = EssGrid.Core.Scenarios.KernelDensity;

namespace EssGrid.Studies.Plant.Forecasting;

/// <summary>How well a kernel density, a normal and a t distribution fit the errors of one time of day (Table 1 and Fig. 4).</summary>
internal sealed class DensityComparison
{
    private const int Bins = 25;

    /// <summary>Errors that differ by less than this share of capacity are all the same but for rounding.</summary>
    private const double LeastSpread = 1e-9;

    private readonly double _lowest;
    private readonly double _binWidth;

    private DensityComparison(KernelDensity kernel, double[] heldOut, TimeOnly time, int? leadMinutes)
    {
        var errors = kernel.Observations.ToArray();
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(errors);
        var studentT = StudentTFit.Fit(errors);
        (_lowest, _binWidth) = (errors[0], (errors[^1] - errors[0]) / Bins);
        var edges = Generate.LinearSpaced(Bins + 1, _lowest, errors[^1]);

        // A bin's mean density, not that at its middle, which would punish a sharp peak that fits.
        ImmutableArray<double> OverBins(Converter<double, double> shareBelow)
        {
            var shares = Array.ConvertAll(edges, shareBelow);
            return [.. shares.Zip(shares[1..], (low, high) => (high - low) / _binWidth)];
        }

        Curves = new(
            time,
            leadMinutes,
            [.. edges[1..].Select(edge => edge - (_binWidth / 2))],
            Histogram(errors),
            OverBins(kernel.ShareBelow),
            OverBins(x => Normal.CDF(mean, deviation, x)),
            OverBins(studentT.CumulativeDistribution));
        Fit = new(
            time,
            leadMinutes,
            errors.Length,
            mean,
            deviation,
            kernel.Bandwidth,
            Distances(Curves.Histogram),
            heldOut.Length >= TimeDividedDensities.FewestErrors ? Distances(Histogram(heldOut)) : null);
    }

    public DensityFit Fit { get; }

    public DensityCurves Curves { get; }

    /// <summary>One for each time of day and lead whose errors vary.</summary>
    public static DensityComparison[] All(Forecasts forecasts, TimeDividedDensities densities, int[] heldOutDays)
    {
        var stepMinutes = 60 * forecasts.History.StepHours();
        var comparisons = new DensityComparison?[forecasts.History.StepsPerDay * forecasts.Leads];
        Parallel.For(0, comparisons.Length, index =>
        {
            var (time, lead) = (index / forecasts.Leads, (index % forecasts.Leads) + 1);
            if (densities.At(time, lead) is { Bandwidth: > LeastSpread } kernel)
            {
                var clock = TimeOnly.MinValue.AddMinutes(Math.Round(time * stepMinutes));
                var leadMinutes = forecasts.Leads > 1 ? (int?)Math.Round(lead * stepMinutes) : null;
                comparisons[index] = new(kernel, forecasts.Errors(heldOutDays, time, lead), clock, leadMinutes);
            }
        });
        return [.. comparisons.OfType<DensityComparison>()];
    }

    private ImmutableArray<double> Histogram(double[] errors)
    {
        var densities = new double[Bins];
        foreach (var error in errors)
        {
            if ((error - _lowest) / _binWidth is >= 0 and <= Bins + 1e-9 and var position)
            {
                densities[Math.Min((int)position, Bins - 1)] += 1 / (errors.Length * _binWidth);
            }
        }

        return [.. densities];
    }

    private FitErrors Distances(ImmutableArray<double> histogram)
    {
        double From(ImmutableArray<double> density) => _binWidth * Math.Sqrt(Distance.MSE(density.ToArray(), [.. histogram]));
        return new(From(Curves.Kernel), From(Curves.Normal), From(Curves.StudentT));
    }
}
