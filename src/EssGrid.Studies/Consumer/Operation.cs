namespace EssGrid.Studies.Consumer;

/// <summary>A scenario run step by step on a schedule, and its bill worked out from what the meter would show.</summary>
internal sealed class Operation
{
    private readonly Scenario _scenario;

    public Operation(Scenario scenario, BatteryType battery, Size size, Schedule schedule)
    {
        _scenario = scenario;
        PeaksKw = new double[schedule.PeaksKw.Length];
        DrawnKwh = schedule.BatteryKw.Sum(powerKw => Math.Max(0, -powerKw)) * scenario.Days[0].StepHours / battery.DischargeEfficiency;
        var days = ImmutableArray.CreateBuilder<DayOperation>(scenario.Days.Length);
        foreach (var (index, day) in scenario.Days.Index())
        {
            var steps = (index * day.Steps)..((index + 1) * day.Steps);
            var run = new DayOperation(
                day.Date,
                day.LoadKw,
                day.PvKw,
                day.BuyPerKwh,
                PvUsedKw: new double[day.Steps],
                BoughtKw: new double[day.Steps],
                schedule.BatteryKw[steps],
                schedule.LevelKwh[steps]);
            for (var step = 0; step < day.Steps; step++)
            {
                run.StoredKwh[step] += battery.SocMin * size.EnergyKwh;
                Meter(day, run, step, day.MostBoughtKw(step, schedule.PeaksKw));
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

    public double DailyWeight => _scenario.DailyWeight;

    public double DemandCost(int charge) => PeaksKw[charge] * _scenario.DemandCostPerKw[charge];

    private void Meter(SiteDay day, DayOperation run, int step, double mostBoughtKw)
    {
        var demandKw = Math.Max(0, day.LoadKw[step] + run.BatteryKw[step]);
        run.PvUsedKw[step] = day.PvUsedKw(step, demandKw, mostBoughtKw);
        var boughtKw = demandKw - run.PvUsedKw[step];
        run.BoughtKw[step] = boughtKw = boughtKw < 1e-11 * day.LoadKw[step] ? 0 : boughtKw;
        var spareKw = day.PvKw[step] - run.PvUsedKw[step];
        run.PvCurtailedKw[step] = day.SellPerKwh[step] < 0 ? spareKw : 0;
        EnergyCost += boughtKw * day.BuyPerKwh[step] * day.StepHours;
        PvSales += spareKw * day.SparePvPerKwh(step) * day.StepHours;
        for (var charge = 0; charge < PeaksKw.Length; charge++)
        {
            PeaksKw[charge] = day.CountsToward(step, charge) ? Math.Max(PeaksKw[charge], boughtKw) : PeaksKw[charge];
        }
    }
}
