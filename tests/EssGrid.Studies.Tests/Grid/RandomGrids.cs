using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Small studies in which congestion, shortage, curtailment and the renewable share all happen.</summary>
internal static class RandomGrids
{
    /// <param name="zones">Each has a load, a wind and a solar series of its own.</param>
    public static GridProblem Problem(int seed, int paths = 4, int zones = 1, ImmutableArray<Period>? periods = null)
    {
        var random = new SeededRandom(seed);
        var network = RandomNetworks.Meshed(random, random.Next(5, 10), islands: random.Next(1, 3));
        network = network with { Buses = network.Buses.SetItem(0, network.Buses[0] with { LoadMw = 60, ShuntMw = 1 }) };
        network = network with { Buses = network.Buses.SetItem(2, network.Buses[2] with { LoadMw = -2 }) };
        var (buses, peakMw) = (network.Buses.Length, network.Buses.Sum(bus => bus.LoadMw));
        var layout = new PathLayout(
            periods ?? [new("first", 7), new("second", 7)],
            [.. Enumerable.Range(0, zones).SelectMany(zone => new[] { $"load {zone}", $"wind {zone}", $"solar {zone}" })]);
        var weights = Enumerable.Range(0, paths).Select(_ => random.NextDouble(0.2, 1)).ToArray();
        return new(
            network,
            [.. Enumerable.Range(0, 4).Select(Thermal)],
            [.. Enumerable.Range(0, 4).Select(i => Farm(i, i == 0 ? FarmType.Wind : FarmType.Solar))],
            new(layout, [.. weights.Select((weight, i) => new GivenPath($"path {i}", weight / weights.Sum(), Path(random, layout)))], null),
            Storage(),
            new(0.15, 0.1, random.NextDouble(0.15, 0.6)),
            new(random.Next(2) == 0 ? 600 : 30000, 200, 90))
        {
            LoadSeries = [.. Enumerable.Range(0, buses).Select(bus => 3 * (bus % zones))],
            Solver = new(1e-8),
        };

        ThermalUnit Thermal(int i) =>
            new($"unit {i}", i < 2 ? i : random.Next(buses), peakMw * random.NextDouble(0.1, 0.35), 20 * random.Next(1, 6));

        Farm Farm(int i, FarmType type)
        {
            var series = (3 * (i % zones)) + (type == FarmType.Wind ? 1 : 2);
            return new($"farm {i}", random.Next(buses), type, peakMw * random.NextDouble(0.1, 0.5), random.Next(3), series);
        }

        StorageOptions Storage() => new(
            [new("short", 1, random.NextDouble(30, 120)), new("long", random.Next(2) == 0 ? 3 : 2.5, random.NextDouble(80, 250))],
            SiteLimitMw: random.NextDouble(10, 60),
            RoundTripEfficiency: 0.85,
            OperatingCostPerMwh: 0.3);
    }

    public static async Task<GridResult> SolveAsync(this GridProblem problem) =>
        await DirectSearch.RunAsync<GridResult>(new GridKind().Open(GridKind.Pack(problem)));

    private static ImmutableArray<double> Path(SeededRandom random, PathLayout layout) =>
    [
        .. Enumerable.Range(0, layout.Series.Length).SelectMany(series => layout.Periods.SelectMany(period =>
        {
            var level = random.NextDouble(0.5, 1);
            return Enumerable.Range(0, period.Hours).Select(hour => (series % 3) switch
            {
                0 => level * random.NextDouble(0.6, 1),
                1 => level * random.NextDouble(),
                _ => hour % 7 is > 0 and < 5 ? level * random.NextDouble(0.4, 1) : 0,
            });
        })),
    ];
}
