using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Batteries;

public sealed class BatteryDispatcherTests
{
    private readonly BatteryDispatcher _dispatcher = new();

    [Fact]
    public void Convex_days_save_what_a_linear_program_does() => CheckDays(DayShape.Convex, days: 2000, maxSteps: 32);

    [Fact]
    public void Days_with_negative_prices_save_what_a_mixed_integer_program_does() =>
        CheckDays(DayShape.NegativePrices, days: 600, maxSteps: 12);

    [Fact]
    public void Days_of_any_shape_save_what_a_mixed_integer_program_does() => CheckDays(DayShape.Arbitrary, days: 300, maxSteps: 7);

    [Fact]
    public void A_day_between_two_levels_saves_what_a_mixed_integer_program_does()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var day = RandomDay.Draw((DayShape)(seed % 3), seed, 8);
            day = day with { Limits = WalkedLimits(day, new(seed)) };
            double[] powerKw = new double[day.Steps], levelKwh = new double[day.Steps];
            _dispatcher.Load(day.Costs());

            var outcome = _dispatcher.Solve(day.Limits, powerKw, levelKwh);

            var best = day.BestSaving(integer: true);
            Assert.Equal(best, outcome.Saving, 2e-6 * (1 + Math.Abs(best)));
            CheckSchedule(day, outcome, powerKw, levelKwh);
        }
    }

    [Fact]
    public void A_level_that_is_out_of_reach_is_refused()
    {
        var costs = new StepCosts(1, 1, 1);
        costs.AddStep(0.1);
        _dispatcher.Load(costs);

        Assert.Throws<ArgumentException>(() => _dispatcher.Solve(new(10, 100, StartKwh: 0) { EndKwh = 11 }));
    }

    [Fact]
    public void A_day_at_one_negative_price_finds_the_best_of_all_ways_to_split_its_steps()
    {
        const double Efficiency = 0.9;
        var random = new SeededRandom(5);
        double[] widthsKw = [.. Enumerable.Range(0, 18).Select(_ => random.NextDouble(10, 90))];
        var costs = new StepCosts(1, Efficiency, Efficiency);
        Array.ForEach(widthsKw, widthKw => costs.AddStep([new(widthKw, -1)], [new(widthKw, -1)]));
        _dispatcher.Load(costs);

        // With room to spare, the battery is paid for the losses on as much as one set of steps can buy and the rest can give back.
        var (totalKwh, boughtKwh) = (widthsKw.Sum(), new double[1 << widthsKw.Length]);
        for (var set = 1; set < boughtKwh.Length; set++)
        {
            boughtKwh[set] = boughtKwh[set & (set - 1)] + widthsKw[int.TrailingZeroCount(set)];
        }

        var best = boughtKwh.Max(kwh => Math.Min(kwh, (totalKwh - kwh) / Efficiency / Efficiency)) * (1 - (Efficiency * Efficiency));
        Assert.Equal(best, _dispatcher.Solve(new(100, 1000)).Saving, 1e-6 * best);
    }

    [Fact]
    public void Of_equal_schedules_the_one_with_least_throughput_is_taken()
    {
        const double Toll = 1e-5;
        for (var seed = 0; seed < 300; seed++)
        {
            var day = RandomDay.Draw(DayShape.Convex, seed, 16) with { ChargeEfficiency = 1, DischargeEfficiency = 1 };
            _dispatcher.Load(day.Costs());
            var outcome = _dispatcher.Solve(day.Limits);
            Assert.Equal(day.BestSaving(integer: false, Toll), outcome.Saving - (Toll * outcome.DrawnKwh), 1e-6);
        }
    }

    [Fact]
    public void The_values_of_the_limits_never_understate_what_another_size_saves()
    {
        double[] factors = [0, 0.5, 0.999, 1, 1.001, 3];
        for (var seed = 0; seed < 300; seed++)
        {
            var day = RandomDay.Draw(DayShape.Convex, seed, 32);
            var limits = day.Limits with { StartKwh = null, MaxDrawnKwh = Math.Min(day.Limits.MaxDrawnKwh, 1e4) };
            _dispatcher.Load(day.Costs());
            var at = _dispatcher.ValueOfLimits(limits);
            foreach (var (power, energy, drawn) in from a in factors from b in factors from c in factors select (a, b, c))
            {
                var plane = at.Saving + (at.PerKw * limits.PowerKw * (power - 1)) + (at.PerUsableKwh * limits.UsableKwh * (energy - 1))
                    + (at.PerDrawnKwh * limits.MaxDrawnKwh * (drawn - 1));
                var other = new BatteryLimits(limits.PowerKw * power, limits.UsableKwh * energy, null, limits.MaxDrawnKwh * drawn);
                Assert.InRange(_dispatcher.Solve(other).Saving, -1e-9, plane + 1e-7);
            }
        }
    }

    [Fact]
    public void A_lossless_battery_rests_under_a_flat_price()
    {
        Load(1, 0.3, 0.3, 0.3, 0.3);
        var powerKw = new double[4];
        Assert.Equal(default, _dispatcher.Solve(new(10, 10), powerKw));
        Assert.Equal([0, 0, 0, 0], powerKw);
    }

    [Fact]
    public void A_free_level_carries_the_evening_charge_over_midnight()
    {
        Load(1, 0.5, 0.3, 0.1);
        double[] powerKw = new double[3], levelKwh = new double[3];
        Assert.Equal(4, _dispatcher.Solve(new(10, 10), powerKw, levelKwh).Saving, 1e-12);
        Assert.Equal([-10, 0, 10], powerKw);
        Assert.Equal([0, 0, 10], levelKwh);
        Assert.Equal(0, _dispatcher.Solve(new(10, 10, StartKwh: 0)).Saving, 1e-12);
    }

    [Fact]
    public void Under_a_negative_price_the_battery_wastes_energy_only_by_turns()
    {
        Load(0.5, -1, -1);

        // 10 kWh bought, a quarter of it given back. Doing both in both steps would earn twice as much.
        Assert.Equal(7.5, _dispatcher.Solve(new(10, 100)).Saving, 1e-9);
    }

    [Fact]
    public void A_convex_day_allocates_nothing_once_the_buffers_have_grown()
    {
        var day = RandomDay.Draw(DayShape.Convex, 3, 96);
        var costs = day.Costs();
        var powerKw = new double[day.Steps];
        long allocated = 0;
        for (var pass = 0; pass < 2; pass++)
        {
            allocated = GC.GetAllocatedBytesForCurrentThread();
            _dispatcher.Load(costs);
            _dispatcher.Solve(new(50, 100, MaxDrawnKwh: 20), powerKw);
            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        Assert.Equal(0, allocated);
    }

    private void Load(double efficiency, params double[] prices)
    {
        var costs = new StepCosts(1, efficiency, efficiency);
        Array.ForEach(prices, costs.AddStep);
        _dispatcher.Load(costs);
    }

    private void CheckDays(DayShape shape, int days, int maxSteps)
    {
        for (var seed = 0; seed < days; seed++)
        {
            var day = RandomDay.Draw(shape, seed, maxSteps);
            double[] powerKw = new double[day.Steps], levelKwh = new double[day.Steps];
            _dispatcher.Load(day.Costs());
            var outcome = _dispatcher.Solve(day.Limits, powerKw, levelKwh);
            var best = day.BestSaving(integer: shape != DayShape.Convex);
            Assert.True(Math.Abs(best - outcome.Saving) <= 1e-6 * (1 + best), $"Day {seed} saves {outcome.Saving}, but can save {best}.");
            Assert.Equal(outcome.Saving, _dispatcher.Solve(day.Limits).Saving, 1e-9);
            CheckSchedule(day, outcome, powerKw, levelKwh);
        }
    }

    /// <summary>The levels between which a random schedule goes, and for half the days a cap that it just keeps.</summary>
    private static BatteryLimits WalkedLimits(RandomDay day, SeededRandom random)
    {
        var costs = day.Costs();
        var startKwh = random.NextDouble() * day.Limits.UsableKwh;
        double level = startKwh, drawnKwh = 0;
        for (var step = 0; step < day.Steps; step++)
        {
            double Most(PowerBand[] bands) => Math.Min(day.Limits.PowerKw, bands.Sum(band => band.WidthKw));
            var powerKw = random.NextDouble(-Most(day.Discharge[step]), Most(day.Charge[step]));
            var next = Math.Clamp(level + costs.StoredKwh(powerKw), 0, day.Limits.UsableKwh);
            drawnKwh += Math.Max(0, level - next);
            level = next;
        }

        var capKwh = random.Next(2) == 0 ? drawnKwh : double.PositiveInfinity;
        return day.Limits with { StartKwh = startKwh, EndKwh = level, MaxDrawnKwh = capKwh };
    }

    /// <summary>One net power must explain each step's change of level, which charging and discharging at once would not.</summary>
    private static void CheckSchedule(RandomDay day, DispatchOutcome outcome, double[] powerKw, double[] levelKwh)
    {
        double level = day.Limits.StartKwh ?? levelKwh[^1], cost = 0, drawnKwh = 0;
        Assert.Equal(day.Limits.EndKwh ?? level, levelKwh[^1], 1e-6);
        for (var step = 0; step < day.Steps; step++)
        {
            var storedKwh = powerKw[step] * day.StepHours * (powerKw[step] > 0 ? day.ChargeEfficiency : 1 / day.DischargeEfficiency);
            level += storedKwh;
            drawnKwh += Math.Max(0, -storedKwh);
            cost += day.Cost(step, powerKw[step]);
            Assert.Equal(level, levelKwh[step], 1e-6);
            Assert.InRange(level, -1e-6, day.Limits.UsableKwh + 1e-6);
            Assert.InRange(Math.Abs(powerKw[step]), 0, day.Limits.PowerKw + 1e-6);
        }

        Assert.Equal(outcome.Saving, -cost, 1e-6);
        Assert.Equal(outcome.DrawnKwh, drawnKwh, 1e-6);
        Assert.InRange(drawnKwh, 0, day.Limits.MaxDrawnKwh + 1e-6);
    }
}
