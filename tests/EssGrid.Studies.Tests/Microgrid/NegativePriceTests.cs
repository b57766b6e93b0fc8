using EssGrid.Core.Scenarios;
using EssGrid.Core.Series;
using EssGrid.Studies.Microgrid;
using EssGrid.Studies.Microgrid.Operation;

namespace EssGrid.Studies.Tests.Microgrid;

/// <summary>Many quarter hours at one negative price, each with a load of its own, pose a subset-sum problem to the dispatch.</summary>
public sealed class NegativePriceTests
{
    private const int Steps = 96;
    private const double StepHours = 0.25;
    private const double EnergyKwh = 1000;
    private const double PowerKw = 500;
    private const double Efficiency = 0.95;

    [Theory]
    [InlineData(1, 10)]
    [InlineData(2, 24)]
    public void Hours_at_one_negative_price_with_surpluses_save_what_a_search_over_fine_levels_does(int seed, int negativeHours)
    {
        var random = new SeededRandom(seed);
        double[] loadKw = [.. Enumerable.Range(0, Steps).Select(_ => random.NextDouble(20, 300))];
        double[] pvKw = [.. Enumerable.Range(0, Steps).Select(_ => random.NextDouble(0, 120))];
        double[] prices = [.. Enumerable.Range(0, Steps).Select(step => Math.Abs(step - 47.5) < 2 * negativeHours ? -0.05 : 0.1)];
        double[] netKw = [.. loadKw.Zip(pvKw, (load, pv) => load - pv)];
        var battery = Microgrids.IdealBattery with
        {
            PowerPerKwh = PowerKw / EnergyKwh,
            ChargeEfficiency = Efficiency,
            DischargeEfficiency = Efficiency,
        };
        var day = new MicrogridDay(Microgrids.Of(loadKw, prices, battery, EnergyKwh) with { PvKw = DaySeries.OfAnyDay(pvKw) }, 0, 0);

        var schedule = day.Schedule(EnergyKwh, MicrogridDispatch.Exact);

        Assert.Contains(netKw.Zip(prices), step => step is ( < 0, < 0));
        Assert.All(schedule.StateOfCharge, charge => Assert.InRange(charge, -1e-8, 1 + 1e-8));
        Assert.Equal(0, schedule.StateOfCharge[^1], 1e-8);
        Assert.All(schedule.BatteryKw.Zip(netKw), step => Assert.InRange(step.First, -Math.Max(0, step.Second) - 1e-6, PowerKw + 1e-6));
        var saving = schedule.BatteryKw.Select((powerKw, step) => Saving(netKw[step], prices[step], powerKw)).Sum();
        var onLevels = BestOnLevels(netKw, prices);
        Assert.InRange(saving, onLevels - 1e-6, 1.005 * onLevels);
    }

    private static double Saving(double netKw, double price, double batteryKw) =>
        (Math.Max(0, netKw) - Math.Max(0, netKw + batteryKw)) * price * StepHours;

    /// <summary>The best day from empty to empty on levels a quarter of a kWh apart, which the optimum beats only by their rounding.</summary>
    private static double BestOnLevels(double[] netKw, double[] prices)
    {
        const int Levels = 4000;
        const double UnitKwh = EnergyKwh / Levels;
        double[] best = [0, .. Enumerable.Repeat(double.NegativeInfinity, Levels)];
        for (var step = 0; step < Steps; step++)
        {
            double[] next = [.. best];
            var lowest = -(int)(Math.Clamp(netKw[step], 0, PowerKw) * StepHours / Efficiency / UnitKwh);
            for (var move = lowest; move * UnitKwh <= PowerKw * StepHours * Efficiency; move++)
            {
                var saving = Saving(netKw[step], prices[step], move * UnitKwh / StepHours * (move > 0 ? 1 / Efficiency : Efficiency));
                for (var level = Math.Max(0, move); level <= Math.Min(Levels, Levels + move); level++)
                {
                    next[level] = double.MaxNative(next[level], best[level - move] + saving);
                }
            }

            best = next;
        }

        return best[0];
    }
}
