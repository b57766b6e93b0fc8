using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using EssGrid.Core.Scenarios;
using MathNet.Numerics.Statistics;

namespace EssGrid.Core.Tests.Scenarios;

public sealed partial class ArtaTests
{
    private static readonly ArtaPeriod Year = new("year", [.. Enumerable.Range(1, 12)]);

    [SharedFact]
    public void Paths_have_the_statistics_of_each_season_of_a_real_year() =>
        PathStatistics.AssertSeasonsResemble(RtsHistory.Totals(), SeasonalPaths(RtsHistory.Totals()));

    [SharedFact]
    public void Paths_of_32_strongly_correlated_zones_have_the_statistics_of_their_history() =>
        PathStatistics.AssertSeasonsResemble(RtsHistory.Zones(), SeasonalPaths(RtsHistory.Zones()), lag1Limit: 0.15);

    [SharedFact]
    public void The_papers_transform_is_clipped_and_says_how_much()
    {
        var model = ArtaFit.Fit(RtsHistory.Totals(), ArtaPeriod.Seasons, ArtaTransform.Differences);

        var solar = Enumerable.Range(0, 500).SelectMany(path => model.Draw(1, path)[192..]).ToArray();
        var stated = int.Parse(SolarShare().Match(Assert.Single(model.Warnings)).Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.All(solar, value => Assert.InRange(value, 0, 1));

        // A separate implementation of the paper's steps put 55% of this year's solar values outside [0, 1].
        Assert.InRange(stated, 40, 70);
    }

    [Fact]
    public void The_base_correlation_of_two_lognormals_is_the_one_known_in_closed_form()
    {
        const int Count = 20_000;
        var lognormal = Enumerable.Range(0, Count).Select(i => MathNet.Numerics.Distributions.LogNormal.InvCDF(0, 0.8, (i + 0.5) / Count));
        var coefficients = new CorrelationMatching(Count).Expand([.. lognormal]);

        foreach (var target in new[] { -0.4, 0.2, 0.6, 0.95 })
        {
            Assert.Equal(
                Math.Log(1 + (target * (Math.Exp(0.64) - 1))) / 0.64, CorrelationMatching.Match(coefficients, coefficients, target), 0.005);
        }
    }

    [Fact]
    public void A_week_is_as_continuous_across_midnight_as_its_history_and_keeps_its_spread_to_the_end()
    {
        var history = Autoregressive(seed: 3, series: 2, days: 730);

        var model = ArtaFit.Fit(history, [Year with { Hours = 168 }]);

        var paths = Enumerable.Range(0, 2000).Select(path => model.Draw(1, path)).ToArray();
        var observedMidnight =
            Correlation.Pearson(history.Days[..^1].Select(day => day.At(0, 23)), history.Days[1..].Select(day => day.At(0, 0)));
        for (var midnight = 24; midnight < 168; midnight += 24)
        {
            Assert.Equal(
                observedMidnight, Correlation.Pearson(paths.Select(path => path[midnight - 1]), paths.Select(path => path[midnight])), 0.02);
            Assert.Equal(1,
                paths.Select(path => path[midnight]).StandardDeviation() / history.Days.Select(day => day.At(0, 0)).StandardDeviation(), 0.08);
        }
    }

    [Fact]
    public void Periods_take_their_own_months_length_and_weight_and_are_independent()
    {
        var history = Autoregressive(seed: 4, series: 1, days: 365);
        history = history with
        {
            Days = [.. history.Days.Select(
            day => day with { Values = [.. day.Values.Select(value => value + (100 * day.Date.Month))] })]
        };

        var model = ArtaFit.Fit(history, [new("night", [1], 6, 3), new("weekend", [7], 48)]);

        var paths = Enumerable.Range(0, 2000).Select(path => model.Draw(1, path)).ToArray();
        Assert.Equal([new Period("night", 6, 3), new Period("weekend", 48)], model.Layout.Periods.ToArray());
        Assert.All(
            paths, path => Assert.Equal([.. Enumerable.Repeat(1, 6), .. Enumerable.Repeat(7, 48)], path.Select(value => (int)(value / 100))));
        Assert.Equal(0, Correlation.Pearson(paths.Select(path => path[5]), paths.Select(path => path[6])), 0.08);
        Assert.Equal(history.Days.Where(day => day.Date.Month == 7).Max(day => day.At(0, 1)), model.History.High[6 + 25]);
    }

    [Theory]
    [InlineData(ArtaTransform.Levels)]
    [InlineData(ArtaTransform.Differences)]
    public void Identical_and_constant_series_on_few_days_give_identical_and_constant_paths(ArtaTransform transform)
    {
        var days = Autoregressive(seed: 5, series: 8, days: 14).Days
            .Select(day => day with { Values = [.. day.Values[..24], .. Enumerable.Repeat(0.3, 24), .. day.Values] });

        var model = ArtaFit.Fit(new([.. Enumerable.Range(0, 10).Select(s => $"zone{s}")], [.. days]), [Year with { Hours = 48 }], transform);

        var paths = Enumerable.Range(0, 200).Select(path => model.Draw(1, path)).ToArray();
        Assert.All(paths, path => Assert.True(path.All(double.IsFinite) && path[48..96].All(value => value == 0.3)));
        Assert.InRange(Correlation.Pearson(paths.SelectMany(path => path[..48]), paths.SelectMany(path => path[96..144])), 0.99, 1);
    }

    [Theory]
    [InlineData(ArtaTransform.Levels)]
    [InlineData(ArtaTransform.Differences)]
    public void A_path_depends_on_the_stored_model_the_seed_and_its_number_alone(ArtaTransform transform)
    {
        var model = ArtaFit.Fit(Autoregressive(seed: 6, series: 3, days: 365), ArtaPeriod.Seasons, transform);
        var stored = JsonSerializer.Deserialize(JsonSerializer.Serialize(model, Json.Default.ArtaModel), Json.Default.ArtaModel)!;

        var paths = Enumerable.Range(0, 10).Select(path => model.Draw(7, path)).ToArray();

        Assert.Equal(paths[9], stored.Draw(7, 9));
        Assert.NotEqual(paths[8], paths[9]);
        Assert.NotEqual(paths[9], model.Draw(8, 9));
    }

    [Fact]
    public void Too_little_history_is_explained_for_each_period()
    {
        var faults = ArtaFit.Faults(Autoregressive(seed: 7, series: 1, days: 65), ArtaPeriod.Seasons);

        Assert.Equal(3, faults.Length);
        Assert.Contains("'spring' needs at least 14 whole days of history in March, April, May, and the series have 6", faults[0]);
    }

    [Fact]
    public void A_week_cannot_be_fitted_to_scattered_days()
    {
        var history = Autoregressive(seed: 8, series: 1, days: 100);
        history = history with { Days = [.. history.Days.Where(day => day.Date.DayNumber % 2 == 0)] };

        Assert.Empty(ArtaFit.Faults(history, [Year]));
        Assert.Contains("consecutive days", Assert.Single(ArtaFit.Faults(history, [Year with { Hours = 168 }])));
    }

    private static double[][] SeasonalPaths(HourlyHistory history)
    {
        var model = ArtaFit.Fit(history, ArtaPeriod.Seasons);
        return [.. Enumerable.Range(0, 2000).Select(path => model.Draw(1, path))];
    }

    /// <summary>Skewed series that share a first-order autoregression, from 1 January 2021.</summary>
    private static HourlyHistory Autoregressive(int seed, int series, int days)
    {
        var random = new SeededRandom(seed);
        var states = new double[series];
        var history = new List<HistoryDay>();
        for (var day = 0; day < days; day++)
        {
            var values = new double[series * 24];
            for (var hour = 0; hour < 24; hour++)
            {
                var common = random.NextNormal();
                for (var s = 0; s < series; s++)
                {
                    states[s] = (0.95 * states[s]) + (0.1 * common) + (0.05 * random.NextNormal());
                    values[(s * 24) + hour] = Math.Exp(states[s]);
                }
            }

            history.Add(new(new DateOnly(2021, 1, 1).AddDays(day), [.. values]));
        }

        return new([.. Enumerable.Range(0, series).Select(s => $"zone{s}")], [.. history]);
    }

    [GeneratedRegex(@"(\d+)% of solar")]
    private static partial Regex SolarShare();

    [JsonSerializable(typeof(ArtaModel))]
    private sealed partial class Json : JsonSerializerContext;
}
