using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>A load with no network, no units and an empty plan, for tests to add to.</summary>
internal static class OneBus
{
    public static GridProblem Problem(double loadMw, ImmutableArray<double> profile, int draws)
    {
        var network = RandomNetworks.Meshed(new SeededRandom(1), 3, islands: 1);
        Bus bus = network.Buses[0] with { LoadMw = loadMw, ShuntMw = 0 };
        return new(
            network with { Buses = [bus], Branches = [], Generators = [] },
            [],
            [],
            new(new([new("span", profile.Length)], ["load"]), [new("path", 1, profile)], null) { Outages = new(draws, Seed: 1) },
            new([new("2h", 2, 100)], SiteLimitMw: 100, RoundTripEfficiency: 1, OperatingCostPerMwh: 0) { Buses = [0] },
            new(0, 0, 0),
            new(1000, 0, 0))
        {
            LoadSeries = [0],
            Plan = [],
        };
    }
}
