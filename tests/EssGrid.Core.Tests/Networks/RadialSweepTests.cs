using System.Numerics;
using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Networks;

public sealed class RadialSweepTests
{
    private static readonly Bus Substation = new(1, 0) { IsReference = true };

    [Fact]
    public void Power_balances_at_every_bus_of_random_feeders()
    {
        const int Hours = 21;
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            var network = RandomFeeder(random);
            double[] Draw(double low, double high) => [.. Enumerable.Range(0, Hours).Select(_ => random.NextDouble(low, high))];
            var scale = Draw(0, 1.5);
            Injection[] plants =
            [
                .. Enumerable.Range(0, 3).Select(_ => new Injection(random.Next(network.Buses.Length), Draw(-1, 2), Draw(-0.3, 0.3))),
            ];

            var flows = Sweep(network).Solve(scale, plants, keepVoltages: true);

            for (var hour = 0; hour < Hours; hour++)
            {
                Complex[] voltages = [.. Enumerable.Range(0, network.Buses.Length).Select(bus => flows.VoltagesPu![hour, bus])];
                var (leaving, lossMw) = PowerIntoBranches(network, voltages);
                foreach (var (i, bus) in network.Buses.Index())
                {
                    var fed = plants.Where(plant => plant.Bus == i).Select(plant => new Complex(plant.Mw[hour], plant.Mvar[hour]))
                        .Concat(network.Generators.Where(unit => unit.Bus == i).Select(unit => new Complex(unit.OutputMw, unit.OutputMvar)))
                        .Aggregate(bus.IsReference ? new Complex(flows.SubstationMw[hour], flows.SubstationMvar[hour]) : 0, Complex.Add);
                    var used = (new Complex(bus.LoadMw, bus.LoadMvar) * scale[hour])
                        + (new Complex(bus.ShuntMw, -bus.ShuntMvar) * Math.Pow(voltages[i].Magnitude, 2));
                    Assert.InRange((fed - used - leaving[i]).Magnitude, 0, 1e-7);
                }

                Assert.Equal(lossMw, flows.LossMw[hour], 1e-7);
                Assert.Equal(voltages.Min(voltage => voltage.Magnitude), flows.MinVoltagePu[hour], 1e-12);
                Assert.Equal(voltages.Max(voltage => voltage.Magnitude), flows.MaxVoltagePu[hour], 1e-12);
            }
        }
    }

    /// <summary>Through a resistance R, V = (1 + √(1 − 4 R P)) ÷ 2, and there is no solution above P = 1 ÷ 4R.</summary>
    [Fact]
    public void An_hour_past_voltage_collapse_is_reported_and_spares_its_neighbours()
    {
        var network = new Network("two", 1, [Substation, new(2, 2.5)], [new(0, 1, 0) { ResistancePu = 0.1 }], []);

        var flows = Sweep(network).Solve([0.36, 1.001, 0.999, 40, 0], []);

        Assert.Equal([true, false, true, false, true], Enumerable.Range(0, 5).Select(flows.Converged));
        Assert.Equal(0.9, flows.MinVoltagePu[0], 1e-8);
        Assert.Equal((1 + Math.Sqrt(0.001)) / 2, flows.MinVoltagePu[2], 1e-7);
        Assert.True(double.IsNaN(flows.MinVoltagePu[1]));
    }

    [Theory]
    [InlineData(2, 4, "buses 2-4-5-3-2 form a loop")]
    [InlineData(1, 0, "buses 1-2-1 form a loop")]
    public void A_meshed_network_is_refused_by_naming_the_loop(int from, int to, string said)
    {
        Branch[] tree = [new(0, 1, 0.1), new(1, 2, 0.1), new(1, 3, 0.1), new(3, 4, 0.1)];

        Assert.Contains(said, Obstacle(new("loop", 1, [Substation, .. Buses(2, 3, 4, 5)], [.. tree, new(from, to, 0.1)], [])));
    }

    [Fact]
    public void What_else_the_sweep_cannot_solve_is_named()
    {
        var line = new Network("line", 1, [Substation, .. Buses(7, 9)], [new(0, 1, 0.1), new(1, 2, 0.1)], []);

        Assert.Contains("to bus 9", Obstacle(line with { Branches = [line.Branches[0]] }));
        Assert.Contains("no reference bus", Obstacle(line with { Buses = [.. Buses(1, 7, 9)] }));
        Assert.Contains("holds the voltage at bus 7", Obstacle(line with { Generators = [new(1, 0, 1, null) { HoldsVoltage = true }] }));
    }

    private static IEnumerable<Bus> Buses(params int[] numbers) => numbers.Select(number => new Bus(number, 0.1));

    private static string? Obstacle(Network network) => RadialNetwork.TryCreate(network, out _, out var obstacle) ? null : obstacle;

    private static RadialSweep Sweep(Network network) =>
        RadialNetwork.TryCreate(network, out var radial, out var obstacle) ? new(radial) : throw new InvalidOperationException(obstacle);

    /// <summary>A tree with taps either way round, shunts, line charging, a generator, and its substation anywhere.</summary>
    private static Network RandomFeeder(SeededRandom random)
    {
        var count = random.Next(2, 40);
        var substation = random.Next(count);
        var buses = Enumerable.Range(0, count).Select(i => new Bus(100 - i, random.Next(3) * random.NextDouble(0, 0.15))
        {
            LoadMvar = random.Next(2) * random.NextDouble(-0.05, 0.1),
            ShuntMw = random.Next(2) * 0.01,
            ShuntMvar = random.Next(2) * 0.05,
            IsReference = i == substation,
            VoltagePu = 1.03,
        });
        var branches = Enumerable.Range(1, count - 1).Select(i => (Child: i, Parent: random.Next(i), Flip: random.Next(2) == 0))
            .Select(link => link.Flip ? (From: link.Child, To: link.Parent) : (From: link.Parent, To: link.Child))
            .Select(link => new Branch(link.From, link.To, random.NextDouble(0.002, 0.03))
            {
                ResistancePu = random.NextDouble(0, 0.03),
                ChargingPu = random.Next(2) * 0.002,
                Tap = random.Next(4) == 0 ? random.NextDouble(0.95, 1.05) : 1,
            });
        return new("random", 10, [.. buses], [.. branches], [new((substation + 1) % count, 0, 1, null) { OutputMw = 0.3, OutputMvar = 0.1 }]);
    }

    /// <summary>By the branch admittance matrix of MATPOWER's manual, equation (3.2).</summary>
    private static (Complex[] Leaving, double LossMw) PowerIntoBranches(Network network, Complex[] voltages)
    {
        var leaving = new Complex[voltages.Length];
        foreach (var branch in network.Branches)
        {
            var series = 1 / new Complex(branch.ResistancePu, branch.ReactancePu);
            var own = series + new Complex(0, branch.ChargingPu / 2);
            var (from, to) = (voltages[branch.From], voltages[branch.To]);
            leaving[branch.From] += network.BaseMva * from * Complex.Conjugate(
                (own * from / (branch.Tap * branch.Tap)) - (series * to / branch.Tap));
            leaving[branch.To] += network.BaseMva * to * Complex.Conjugate((own * to) - (series * from / branch.Tap));
        }

        return (leaving, leaving.Sum(power => power.Real));
    }
}
