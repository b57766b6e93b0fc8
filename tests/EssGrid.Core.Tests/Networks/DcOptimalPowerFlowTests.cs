using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Networks;

public sealed class DcOptimalPowerFlowTests
{
    /// <summary>Equal reactances: two thirds of what bus 1 sends to bus 3 take the direct line, and one third of what bus 2 sends.</summary>
    private static readonly Network Triangle = new(
        "triangle",
        100,
        [new(1, 0), new(2, 0), new(3, 140) { ShuntMw = 10 }],
        [new(0, 2, 0.1) { RatingMw = 80 }, new(0, 1, 0.1), new(1, 2, 0.05) { Tap = 2 }],
        [Unit(0, 0, 200, 10), Unit(1, 0, 200, 30)]);

    [Fact]
    public void A_congested_line_calls_on_the_dearer_unit() => Assert.Equal((90 * 10) + (60 * 30), Cost(Triangle), 1e-6);

    [Fact]
    public void A_phase_shift_pushes_flow_off_its_line()
    {
        // 0.03 rad drives 100 × 0.03 ÷ 0.3 = 10 MW around the loop.
        var shifted = Triangle.Branches.SetItem(0, Triangle.Branches[0] with { ShiftDegrees = double.RadiansToDegrees(0.03) });

        Assert.Equal((120 * 10) + (30 * 30), Cost(Triangle with { Branches = shifted }), 1e-6);
    }

    [Fact]
    public void Minimum_outputs_and_constant_costs_count() =>
        Assert.Equal(
            (50 * 10) + (100 * 30) + 7,
            Cost(Triangle with { Generators = [Triangle.Generators[0], new(1, 100, 200, new(7, 30, 0, []))] }),
            1e-6);

    [Fact]
    public void Quadratic_units_run_at_one_marginal_cost()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var random = new SeededRandom(seed);
            ImmutableArray<Generator> units =
            [
                .. Enumerable.Range(0, 8).Select(_ => new Generator(
                    0, random.NextDouble(0, 20), random.NextDouble(80, 300), new(
                        50, random.NextDouble(10, 30), random.NextDouble(0.01, 0.2), []))),
            ];
            var price = random.NextDouble(25, 45);
            double[] outputs =
            [
                .. units.Select(unit => Math.Clamp((price - unit.Cost!.Linear) / (2 * unit.Cost.Quadratic), unit.MinMw, unit.MaxMw)),
            ];
            var expected = units.Zip(outputs, (unit, mw) => 50 + (unit.Cost!.Linear * mw) + (unit.Cost.Quadratic * mw * mw)).Sum();

            Assert.Equal(expected, Cost(new("one bus", 100, [new(1, outputs.Sum())], [], units)), 1e-8 * expected);
        }
    }

    [Fact]
    public void Each_island_balances_alone()
    {
        var apart = Triangle with { Buses = Triangle.Buses.Add(new(8, 5)) };

        Assert.Equal(2700 + (5 * 90), Cost(apart with { Generators = apart.Generators.Add(Unit(3, 0, 10, 90)) }), 1e-6);
        Assert.Contains("Bus 8, which no branch reaches, draws 5 MW", DcOptimalPowerFlow.Solve(apart).Obstacle);
    }

    [Fact]
    public void What_keeps_a_network_from_balancing_is_named()
    {
        Assert.Contains(
            "line 1-3 carries 100 MW against a rating of 80",
            DcOptimalPowerFlow.Solve(Triangle with { Generators = [Unit(0, 0, 200, 10)] }).Obstacle);
        Assert.Contains("at least 160 MW", DcOptimalPowerFlow.Solve(Triangle with { Generators = [Unit(0, 160, 200, 10)] }).Obstacle);
    }

    private static Generator Unit(int bus, double minMw, double maxMw, double costPerMwh) => new(bus, minMw, maxMw, new(0, costPerMwh, 0, []));

    private static double Cost(Network network) => DcOptimalPowerFlow.Solve(network).CostPerHour!.Value;
}
