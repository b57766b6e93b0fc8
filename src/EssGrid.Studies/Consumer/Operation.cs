using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Consumer;

/// <summary>A scenario run step by step with one battery, and its bill worked out from what the meter would show.</summary>
internal sealed class Operation
{
    private readonly Scenario _scenario;

    /// <param name="allowedPeaksKw">For each demand charge, the peak to keep to.</param>
    public Operation(Scenario scenario, BatteryType battery, Size size, ReadOnlySpan<double> allowedPeaksKw, BatteryDispatcher dispatcher)
    {
        _scenario = scenario;
        PeaksKw = new double[allowedPeaksKw.Length];
        var days = ImmutableArray.CreateBuilder<DayOperation>(scenario.Days.Length);
        foreach (var day in scenario.Days)
        {
            double[] Steps() => new double[day.Steps];
            var run = new DayOperation(day.Date, day.LoadKw, day.PvKw, day.BuyPerKwh, Steps(), Steps(), Steps(), Steps());
            if (size.PowerKw > 0)
            {
                dispatcher.Load(scenario.Costs(day, battery, allowedPeaksKw));
                DrawnKwh += dispatcher.Solve(battery.Limits(size.PowerKw, size.EnergyKwh), run.BatteryKw, run.StoredKwh).DrawnKwh;
            }

            for (var step = 0; step < day.Steps; step++)
            {
                run.StoredKwh[step] += battery.SocMin * size.EnergyKwh;
                Meter(day, run, step, day.MostBoughtKw(step, allowedPeaksKw));
            }

            days.Add(run);
        }

        Days = days.MoveToImmutable();
    }

    public ImmutableArray<DayOperation> Days { get; }

    public double EnergyCost { get; private set; }

    public double PvSales { get; private set; }

    public double[] PeaksKw { get; }

    public double DrawnKwh { get; }

    public double Bill => EnergyCost - PvSales + Enumerable.Range(0, PeaksKw.Length).Sum(DemandCost);

    /// <summary>What an amount of this scenario adds to that of the mean day.</summary>
    public double DailyWeight => _scenario.Probability / _scenario.Days.Length;

    public double DemandCost(int charge) => PeaksKw[charge] * _scenario.DemandCostPerKw[charge];

    private void Meter(SiteDay day, DayOperation run, int step, double mostBoughtKw)
    {
        var demandKw = Math.Max(0, day.LoadKw[step] + run.BatteryKw[step]);
        run.PvUsedKw[step] = day.PvUsedKw(step, demandKw, mostBoughtKw);
        var boughtKw = demandKw - run.PvUsedKw[step];
        run.BoughtKw[step] = boughtKw = boughtKw < 1e-11 * day.LoadKw[step] ? 0 : boughtKw;
        EnergyCost += boughtKw * day.BuyPerKwh[step] * day.StepHours;
        PvSales += (day.PvKw[step] - run.PvUsedKw[step]) * day.SellPerKwh[step] * day.StepHours;
        for (var charge = 0; charge < PeaksKw.Length; charge++)
        {
            PeaksKw[charge] = day.CountsToward(step, charge) ? Math.Max(PeaksKw[charge], boughtKw) : PeaksKw[charge];
        }
    }
}
