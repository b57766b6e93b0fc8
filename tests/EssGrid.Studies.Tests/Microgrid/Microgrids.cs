using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;
using EssGrid.Core.Series;
using EssGrid.Studies.Microgrid;

namespace EssGrid.Studies.Tests.Microgrid;

internal static class Microgrids
{
    /// <summary>The battery of the paper's Table 1.</summary>
    public static MicrogridBattery PaperBattery { get; } =
        new(1500, 900, 30, 0.2, 0.85, 0.85, 0.3, 1, 0.3, 6, CycleLife.Of(CycleLifeCurve.Liu2019));

    /// <summary>No losses, the whole window, and 1,000 full cycles or 2,000 of half depth.</summary>
    public static MicrogridBattery IdealBattery { get; } = new(100, 80, 0, 1, 1, 1, 0, 1, 0, 10, new(CycleLifeCurve.Table, [new(1, 1000)]));

    public static MicrogridProblem Of(double[] loadKw, double[] prices, MicrogridBattery battery, params ImmutableArray<double> candidatesKwh)
    {
        var none = DaySeries.OfAnyDay(new double[loadKw.Length]);
        return new(
            DaySeries.OfAnyDay(loadKw), none, none, [new("study", DaySeries.OfAnyDay(prices))], 0, battery,
            new(100, new(0, 0.08), 20), candidatesKwh, new([], [], []), MicrogridDispatch.Exact, Seed: 1);
    }

    /// <summary>A day with surpluses, and with negative prices for every third seed.</summary>
    public static MicrogridProblem Random(int seed, int steps)
    {
        var random = new SeededRandom(seed);
        double[] Draw(double low, double high) => [.. Enumerable.Range(0, steps).Select(_ => random.NextDouble(low, high))];
        var battery = PaperBattery with
        {
            PowerPerKwh = random.NextDouble(0.05, 0.5),
            SocStart = random.NextDouble(0.3, 1),
            ChargeEfficiency = random.NextDouble(0.7, 1),
        };
        return Of(Draw(50, 300), Draw(seed % 3 == 0 ? -0.3 : 0.05, 1), battery, 1000) with { PvKw = DaySeries.OfAnyDay(Draw(0, 250)) };
    }

    public static Task<MicrogridResult> RunAsync(MicrogridProblem problem) =>
        DirectSearch.RunAsync<MicrogridResult>(new MicrogridKind().Open(MicrogridKind.Pack(problem)));
}
