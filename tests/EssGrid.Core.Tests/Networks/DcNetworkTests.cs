using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Networks;

public sealed class DcNetworkTests
{
    [Fact]
    public void Two_thirds_of_a_transfer_take_the_direct_side_of_an_even_triangle()
    {
        ImmutableArray<Branch> sides = [new(1, 0, 0.1), new(1, 2, 0.1), new(2, 0, 0.1)];
        var network = new DcNetwork(new("triangle", 100, [new(1, 0), new(2, 0), new(3, 0)], sides, []));

        Assert.Equal([0, 0.666667, 0.333333], network.ShiftFactors(0).Select(factor => Math.Round(factor, 6)));
    }

    [Fact]
    public void Reactances_that_cancel_are_refused_by_bus()
    {
        var network = new Network("pair", 100, [new(1, 0), new(7, 0)], [new(0, 1, 0.1), new(0, 1, -0.1)], []);

        Assert.Contains("bus 7", Assert.Throws<ArgumentException>(() => new DcNetwork(network)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Flows_balance_at_every_bus_with_taps_shifts_islands_and_a_negative_reactance()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new SeededRandom(seed);
            var network = new DcNetwork(RandomNetworks.Meshed(random, random.Next(4, 60), islands: 2));
            var injections = network.Network.Buses.Select(_ => random.NextDouble(-50, 50)).ToArray();
            var (angles, flows) = (new HourlyTable(), new HourlyTable());
            angles.Reset(injections.Length, 5);
            foreach (var (bus, injection) in injections.Index())
            {
                angles[bus][4] = injection;
            }

            network.Solve(angles, flows, new HourlyTable());

            foreach (var (index, branch) in network.Network.Branches.Index())
            {
                var radians = angles[branch.From][4] - angles[branch.To][4] - (branch.ShiftDegrees * Math.PI / 180);
                Assert.Equal(100 * radians / (branch.ReactancePu * branch.Tap), flows[index][4], 1e-8);
                injections[branch.From] -= flows[index][4];
                injections[branch.To] += flows[index][4];
            }

            Assert.Equal(2, network.Islands.Count);
            Assert.All(Enumerable.Range(0, injections.Length).Except(network.Islands.References), bus => Assert.Equal(0, injections[bus], 1e-8));
        }
    }
}
