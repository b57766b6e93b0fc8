using EssGrid.Studies.Plant;
using EssGrid.Studies.Plant.Forecasting;
using MathNet.Numerics.Statistics;

namespace EssGrid.Studies.Tests.Plant;

public sealed class ForecastingTests
{
    private const int Days = 400;

    private static readonly PlantProblem Drifting =
        Plants.Problem(Plants.Cloudy(Days, seed: 1), Plants.Series(Days, hour => 0.6 * Plants.ClearKw(hour)));

    [Fact]
    public void Persistence_carries_the_present_cloud_along_the_clear_sky_curve()
    {
        var history = Plants.Problem([.. Plants.Series(5, Plants.ClearKw), .. Plants.Series(1, hour => 0.5 * Plants.ClearKw(hour))]).History;

        var forecasts = ClearSkyPersistence.Forecast(history, stepsAhead: 4);

        Assert.Equal(1000, forecasts[3][(4 * 24) + 12], 1e-6);
        Assert.Equal(500, forecasts[1][(5 * 24) + 12], 12.0);
        Assert.Equal(0, forecasts[0][(5 * 24) + 22]);
    }

    [Theory]
    [InlineData(true, 0.9)]
    [InlineData(false, 0)]
    public void Sampled_errors_have_each_hours_spread_and_keep_their_autocorrelation_unless_told_not_to(bool keeps, double correlation)
    {
        var scenarios = Scenarios(new(StepsAhead: 6, Samples: 4000, Autocorrelation: keeps));

        var paths = Enumerable.Range(0, keeps ? 5 : 1).SelectMany(fifth => scenarios.Sample(timeOfDay: 7, fifth)).ToArray();

        // The errors are 0.13 of the clear sky, and a kernel adds a few percent.
        Assert.Equal(0.13 * Plants.ClearKw(8) / 1000, paths.Select(path => path[0]).StandardDeviation(), 0.008);
        Assert.Equal(0.13, paths.Select(path => path[4]).StandardDeviation(), 0.016);
        Assert.Equal(correlation, Correlation.Pearson(paths.Select(path => path[3]), paths.Select(path => path[4])), 0.06);
    }

    [Theory]
    [InlineData(Reduction.FastForward)]
    [InlineData(Reduction.Backward)]
    public void A_dull_hour_makes_the_next_likely_dull_too(Reduction reduction)
    {
        var scenarios = Scenarios(new(StepsAhead: 6, Reduction: reduction));
        var noons = Enumerable.Range(0, Days).Select(day => (day * 24) + 12).OrderBy(step => Drifting.History.MeasuredKw[step]).ToArray();

        var (dull, bright) = (scenarios.After(noons[0]), scenarios.After(noons[^1]));

        // The outer fifths of a normal have means 1.4 deviations from its middle.
        static double NextError(ErrorPaths paths) => paths.Errors.Zip(paths.Probabilities, (path, probability) => probability * path[0]).Sum();
        Assert.Equal(4, dull.Errors.Length);
        Assert.Equal(1, dull.Probabilities.Sum(), 1e-12);
        Assert.Equal(-1.4 * 0.9 * 0.13, NextError(dull), 0.04);
        Assert.Equal(1.4 * 0.9 * 0.13, NextError(bright), 0.04);
    }

    [Theory]
    [InlineData(14, 0.1, HeldOutDays.Spread)]
    [InlineData(14, 0.5, HeldOutDays.Last)]
    [InlineData(365, 0.25, HeldOutDays.Spread)]
    [InlineData(365, 0.1, HeldOutDays.Last)]
    public void Every_day_is_either_fitted_or_held_out(int days, double share, HeldOutDays which)
    {
        var dark = Plants.Series(days, _ => 0);

        var split = DaySplit.Of(Plants.Problem(dark, dark).History, new(share, which));

        Assert.Equal(Enumerable.Range(0, days), split.Fitting.Concat(split.HeldOut).Order());
        Assert.Equal(share, (double)split.HeldOut.Length / days, 0.04);
        Assert.Equal(which == HeldOutDays.Last, split.HeldOut[0] > split.Fitting[^1]);
    }

    private static ErrorScenarios Scenarios(ControllerOptions options)
    {
        var (forecasts, days) = (new Forecasts(Drifting.History, options.StepsAhead), Enumerable.Range(0, Days).ToArray());
        return new(forecasts, new TimeDividedDensities(forecasts, days), days, options, seed: 1);
    }
}
