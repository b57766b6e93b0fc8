using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Feeder.Operation;

namespace EssGrid.Studies.Tests.Feeder;

public sealed class DispatchTests
{
    private static readonly FeederBattery Battery = SmallFeeder.Problem.Battery;

    [Fact]
    public void The_single_cycle_is_the_best_of_all_pairs_of_start_hours()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var (prices, size) = RandomDay(seed);
            var best = Enumerable.Range(0, 24 * 24).Min(pair => Simulate(prices, size, pair / 24, pair % 24));

            Assert.Equal(Math.Min(0, best), Cost(prices, Schedule(new SingleCycleDispatch(Battery), prices, size)), 1e-3);
        }
    }

    [Fact]
    public void The_optimal_schedule_earns_what_a_linear_program_does()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (prices, size) = RandomDay(seed);
            var program = new LinearProgram();
            var hours = prices.Select(price => (
                In: program.AddColumn(price, 0, size.PowerKw),
                Out: program.AddColumn(-price, 0, size.PowerKw),
                Level: program.AddColumn(0, 0, 0.8 * size.EnergyKwh))).ToList();
            foreach (var (i, hour) in hours.Index())
            {
                program.AddRow(0, 0, (hours[(i + 1) % 24].Level, 1), (hour.Level, -1), (hour.In, -0.8), (hour.Out, 1 / 0.9));
            }

            program.AddRow(0, 0.8 * size.EnergyKwh, [.. hours.Select(hour => (hour.Out, 1 / 0.9))]);

            Assert.Equal(LpSolver.SolveByGlop(program).Objective, Cost(prices, Schedule(new OptimalDispatch(Battery), prices, size)), 1e-3);
        }
    }

    [Fact]
    public void A_battery_too_slow_to_fill_in_a_day_cycles_what_it_can()
    {
        var powerKw = Schedule(new SingleCycleDispatch(Battery), [.. SmallFeeder.Day(hour => hour < 14 ? 0.1 : 1)], new(10, 5000));

        Assert.Equal(100, -powerKw.Where(kw => kw < 0).Sum(), 1e-9);
        Assert.Equal(100 / 0.9 / 0.8, powerKw.Where(kw => kw > 0).Sum(), 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Among_hours_of_one_price_the_battery_discharges_into_the_peak(bool optimal)
    {
        IDayDispatch dispatch = optimal ? new OptimalDispatch(Battery) : new SingleCycleDispatch(Battery);

        var powerKw = Schedule(
            dispatch, [.. SmallFeeder.Day(hour => hour < 6 ? 0.1 : 1)], new(72, 100), [.. SmallFeeder.Day(hour => hour == 15 ? 900 : 500)]);

        Assert.Equal(-72, powerKw[15], 1e-6);
    }

    private static (double[] Prices, BatterySize Size) RandomDay(int seed)
    {
        var random = new SeededRandom(seed);
        var (spread, powerKw) = (random.NextDouble(0.1, 2), random.NextDouble(50, 300));
        return ([.. SmallFeeder.Day(_ => 0.5 + (spread * random.NextDouble()))], new(powerKw, powerKw * random.NextDouble(0.5, 9)));
    }

    private static double[] Schedule(IDayDispatch dispatch, double[] prices, BatterySize size, double[]? substationKw = null)
    {
        var powerKw = new double[24];
        dispatch.Load(new(new(365, [], [], prices, prices), substationKw ?? [.. SmallFeeder.Day(_ => 1000)], new(0, 0)));
        dispatch.Schedule(size, powerKw);
        return powerKw;
    }

    private static double Cost(double[] prices, double[] powerKw) => prices.Zip(powerKw, (price, kw) => price * kw).Sum();

    /// <summary>The paper's flow chart, hour by hour from the start of charging. Infinite where the cycle is not completed.</summary>
    private static double Simulate(double[] prices, BatterySize size, int chargeStart, int hoursToDischarge)
    {
        double storedKwh = 0, highestKwh = 0, cost = 0;
        for (var i = 0; i < 24; i++)
        {
            var kw = i < hoursToDischarge
                ? Math.Min(size.PowerKw, ((0.8 * size.EnergyKwh) - storedKwh) / 0.8)
                : -Math.Min(size.PowerKw, storedKwh * 0.9);
            storedKwh += kw > 0 ? kw * 0.8 : kw / 0.9;
            highestKwh = Math.Max(highestKwh, storedKwh);
            cost += kw * prices[(chargeStart + i) % 24];
        }

        return storedKwh < 1e-9 && highestKwh > (0.8 * size.EnergyKwh) - 1e-9 ? cost : double.PositiveInfinity;
    }
}
