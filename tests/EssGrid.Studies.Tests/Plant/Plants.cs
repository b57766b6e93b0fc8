using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Plant;

namespace EssGrid.Studies.Tests.Plant;

/// <summary>Small plants of 1,000 kW, with hourly steps.</summary>
internal static class Plants
{
    public static PlantBattery Battery { get; } = new(50, 100, 0, 0.9, 0.8, 0.1, 0.9, 0.1, 10, CycleLife.Of(CycleLifeCurve.Lithium), 0.1, 0);

    public static double ClearKw(int hour) => Math.Round(Math.Max(0, 1000 * Math.Sin(Math.PI * (hour - 6) / 12)), 6);

    public static ImmutableArray<double> Series(int days, Func<int, double> atHour) =>
        [.. Enumerable.Range(0, days * 24).Select(step => atHour(step % 24))];

    /// <summary>Clouds that drift from hour to hour.</summary>
    public static ImmutableArray<double> Cloudy(int days, int seed, double memory = 0.9)
    {
        var (random, state) = (new SeededRandom(seed), 0.0);
        return Series(days, hour =>
        {
            state = (memory * state) + (Math.Sqrt(1 - (memory * memory)) * random.NextNormal());
            return ClearKw(hour) * Math.Clamp(0.6 + (0.13 * state), 0, 1);
        });
    }

    public static PlantProblem Problem(ImmutableArray<double> measuredKw, ImmutableArray<double>? forecastKw = null)
    {
        var days = measuredKw.Length / 24;
        ImmutableArray<DateOnly> dates = [.. Enumerable.Range(0, days).Select(new DateOnly(2025, 3, 1).AddDays)];
        return new(
            new(1000, dates, 24, measuredKw, forecastKw is { } given ? [given] : [], []),
            new(Series(days, _ => 0.1), Series(days, hour => hour >= 14 ? 0.6 : 0.1), Surplus.Curtailed),
            Battery,
            new([50, 100, 200], [100, 200, 400]),
            new(StepsAhead: 6, Samples: 50),
            new(),
            Seed: 1);
    }

    /// <summary>Through the problem's stored form, as a silo gets it.</summary>
    public static Task<PlantResult> SolveAsync(PlantProblem problem) =>
        DirectSearch.RunAsync<PlantResult>(new PlantKind().Open(PlantKind.Pack(problem)));
}
