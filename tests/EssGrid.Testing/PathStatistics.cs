using EssGrid.Core.Scenarios;
using MathNet.Numerics.Statistics;
using Xunit;

namespace EssGrid.Testing;

/// <summary>How far drawn periods are from observed ones, each figure being the worst over series and hours.</summary>
/// <param name="Lag1">Of values standardised by hour.</param>
/// <param name="Between">Correlation between series, of values standardised by hour.</param>
/// <param name="EnergySpread">The relative error in the standard deviation of a period's sum.</param>
public sealed record PathStatistics(double Mean, double Deviation, double Lag1, double Lag2, double Between, double EnergySpread)
{
    /// <summary>Holds paths of four seasonal days to the limits that docs/sample-paths.md promises.</summary>
    public static void AssertSeasonsResemble(HourlyHistory history, double[][] paths, double lag1Limit = 0.08)
    {
        Assert.True(paths.All(path => path.All(value => value is >= 0 and <= 1)), "A value is outside [0, 1].");
        foreach (var (index, season) in ArtaPeriod.Seasons.Index())
        {
            var observed = history.In(season.Months);
            var starts = history.Series.Select((_, series) => (series * 96) + (index * 24));
            var drawn = starts.Select(start => Array.ConvertAll(paths, path => path[start..(start + 24)])).ToArray();
            var errors = Compare(observed, drawn);
            Assert.True(
                errors is { Mean: <= 0.02, Deviation: <= 0.02, Lag2: <= 0.12, Between: <= 0.15, EnergySpread: <= 0.15 }
                && errors.Lag1 <= lag1Limit,
                $"{season.Name}: {errors}");
            Assert.Equal(observed.SelectMany(DarkHours), drawn.SelectMany(DarkHours));
        }

        static IEnumerable<int> DarkHours(double[][] days) => Enumerable.Range(0, 24).Where(hour => days.All(day => day[hour] == 0));
    }

    /// <param name="observed">By series, then by day, then by hour; as is <paramref name="drawn"/>.</param>
    private static PathStatistics Compare(double[][][] observed, double[][][] drawn)
    {
        var series = Enumerable.Range(0, observed.Length).ToArray();
        var (observedScores, drawnScores) = (Array.ConvertAll(observed, Standardise), Array.ConvertAll(drawn, Standardise));
        double ByHour(Func<IEnumerable<double>, double> statistic) => series.Max(s => Enumerable.Range(0, observed[s][0].Length)
            .Max(hour => Math.Abs(statistic(observed[s].Select(day => day[hour])) - statistic(drawn[s].Select(day => day[hour])))));
        double Error(int a, int b, int lag) =>
            Math.Abs(Correlate(observedScores[a], observedScores[b], lag) - Correlate(drawnScores[a], drawnScores[b], lag));
        static double Spread(double[][] days) => days.Select(day => day.Sum()).PopulationStandardDeviation();

        return new(
            ByHour(Statistics.Mean),
            ByHour(Statistics.PopulationStandardDeviation),
            series.Max(s => Error(s, s, 1)),
            series.Max(s => Error(s, s, 2)),
            series.Max(a => series.Take(a + 1).Max(b => Error(a, b, 0))),
            series.Max(s => Math.Abs((Spread(drawn[s]) / Spread(observed[s])) - 1)));
    }

    /// <summary>An hour that never varies becomes NaN.</summary>
    private static double[][] Standardise(double[][] days)
    {
        var hours = Enumerable.Range(0, days[0].Length).Select(hour => days.Select(day => day[hour]).MeanStandardDeviation()).ToArray();
        return Array.ConvertAll(days, day => day.Zip(hours, (value, hour) => (value - hour.Mean) / hour.StandardDeviation).ToArray());
    }

    private static double Correlate(double[][] later, double[][] earlier, int lag)
    {
        double product = 0, laterSquares = 0, earlierSquares = 0;
        for (var day = 0; day < later.Length; day++)
        {
            for (var hour = lag; hour < later[day].Length; hour++)
            {
                var (x, y) = (later[day][hour], earlier[day][hour - lag]);
                if (double.IsFinite(x * y))
                {
                    (product, laterSquares, earlierSquares) = (product + (x * y), laterSquares + (x * x), earlierSquares + (y * y));
                }
            }
        }

        return product / Math.Sqrt(laterSquares * earlierSquares);
    }
}
