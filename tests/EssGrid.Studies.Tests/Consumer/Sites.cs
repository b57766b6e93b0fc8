using EssGrid.Core.Economics;
using EssGrid.Core.Scenarios;
using EssGrid.Core.Series;
using EssGrid.Studies.Consumer;
using Google.OrTools.LinearSolver;

namespace EssGrid.Studies.Tests.Consumer;

/// <summary>Made-up consumers, and their profit by one program over all days that is written straight from the paper.</summary>
internal static class Sites
{
    public static BatteryType Lossless { get; } = new("ideal", 0, 1, 0, 1, 1, 0, 1, 1, null);

    /// <summary>One year's life with no interest, so that profit is a year's saving less the investment.</summary>
    public static ConsumerProblem Plain(double[] loadKw, double[] buyPerKwh, int days = 0) => new(
        Dates(new(2023, 1, 1), days),
        DaySeries.OfAnyDay(loadKw),
        DaySeries.OfAnyDay(new double[loadKw.Length]),
        new(DaySeries.OfAnyDay(buyPerKwh), DaySeries.OfAnyDay(new double[loadKw.Length]), [], 0),
        [Lossless],
        new(0, 0),
        [10],
        [10],
        new(ScenarioMethod.AllDays),
        Seed: 1);

    public static ImmutableArray<DateOnly> Dates(DateOnly first, int days) => [.. Enumerable.Range(0, days).Select(first.AddDays)];

    /// <summary>
    /// Six days over the end of a month. PV sometimes sells for more than a purchase costs, and sometimes at a loss.
    /// Every fourth site has prices that hold for half a day, and every fifth sells all its PV.
    /// </summary>
    public static ConsumerProblem Random(int seed, bool demandCharges, double lowestPrice = 0)
    {
        const int Steps = 8;
        var random = new SeededRandom(seed);
        var dates = Dates(new(2023, 6, 27), 6);
        DaySeries Series(double low, double high, double floor = 0) =>
            new(dates, Steps, [.. Enumerable.Range(0, dates.Length * Steps).Select(_ => Math.Max(floor, random.NextDouble(low, high)))]);
        DaySeries Prices(DaySeries prices) => seed % 4 == 3 ? prices.Resample(2).Resample(Steps) : prices;
        DemandCharge[] charges =
        [
            new("flat", random.NextDouble(5, 30), [new(TimeSlot.AllMonths, TimeSlot.AllWeek, 0, 1440)]),
            new("peak", random.NextDouble(5, 30), [new(1 << 5, TimeSlot.MondayToFriday, 720, 1080)]),
        ];
        var battery = new BatteryType(
            "random", random.NextDouble(50, 300), random.NextDouble(50, 250), 5, random.NextDouble(0.8, 1), random.NextDouble(0.8, 1), 0.1,
            0.9, 10,
            seed % 2 == 0 ? null : random.NextDouble(0.4, 1.5));
        return new(
            dates,
            Series(0, 100),
            Series(-80, 80),
            new(Prices(Series(lowestPrice, 0.4, lowestPrice)), Prices(Series(-0.05, 0.15, -0.05)), demandCharges ? [.. charges] : [], 120)
            {
                SellsAllPv = seed % 5 == 4,
            },
            [battery],
            new(0.02, 0.07),
            [15, 60],
            [50, 300],
            new(ScenarioMethod.AllDays),
            seed);
    }

    public static Task<ConsumerResult> RunAsync(ConsumerProblem problem) =>
        DirectSearch.RunAsync<ConsumerResult>(new ConsumerKind().Open(ConsumerKind.Pack(problem)));

    /// <param name="size">Null to let the program choose it.</param>
    /// <param name="oneWay">Whether a binary keeps each step from both charging and discharging.</param>
    public static double Profit(ConsumerProblem problem, (double PowerKw, double EnergyKwh)? size, bool oneWay = false) =>
        LifeCost(problem, (0, 0), oneWay: false) - LifeCost(problem, size, oneWay);

    private static double LifeCost(ConsumerProblem problem, (double PowerKw, double EnergyKwh)? size, bool oneWay)
    {
        var (battery, tariff, steps, hours) = (problem.Batteries[0], problem.Tariff, problem.LoadKw.StepsPerDay, problem.LoadKw.StepHours());
        using var solver = Solver.CreateSolver(oneWay ? "SCIP" : "GLOP");
        if (oneWay)
        {
            solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        }

        Variable Amount(double most = double.PositiveInfinity) => solver.MakeNumVar(0, most, "");
        var power = solver.MakeNumVar(size?.PowerKw ?? 0, size?.PowerKw ?? 1e6, "");
        var energy = solver.MakeNumVar(size?.EnergyKwh ?? 0, size?.EnergyKwh ?? 1e6, "");
        var peaks = new Dictionary<(int Month, DemandCharge Charge), Variable>();
        var bill = new LinearExpr();
        var levels = solver.MakeNumVarArray(problem.Dates.Length * steps, 0, double.PositiveInfinity);
        foreach (var (day, date) in problem.Dates.Index())
        {
            var drawn = new LinearExpr();
            var span = problem.Dates.Where(other => tariff.DemandCharges.IsEmpty ? other == date : other.Month == date.Month).ToArray();
            for (var t = 0; t < steps; t++)
            {
                var pvKw = problem.PvKw.Day(day)[t];
                var (charge, discharge, bought, pvUsed) = (Amount(), Amount(problem.LoadKw.Day(day)[t]), Amount(), Amount(pvKw));
                var pvSold = Amount();
                solver.Add(pvUsed + pvSold <= pvKw);
                pvUsed.SetUb(tariff.SellsAllPv ? 0 : pvKw);
                solver.Add(bought + pvUsed + discharge - charge == problem.LoadKw.Day(day)[t]);
                var inflow = (battery.ChargeEfficiency * charge) - (discharge / battery.DischargeEfficiency);
                var at = (day * steps) + t;
                var next = date == span[^1] && t == steps - 1 ? problem.Dates.IndexOf(span[0]) * steps : at + 1;
                solver.Add(levels[next] - levels[at] == hours * inflow);
                solver.Add(levels[at] >= battery.SocMin * energy);
                solver.Add(levels[at] <= battery.SocMax * energy);
                solver.Add(charge <= 1 * power);
                solver.Add(discharge <= 1 * power);
                if (oneWay)
                {
                    var charging = solver.MakeBoolVar("");
                    solver.Add(charge <= power.Ub() * charging);
                    solver.Add(discharge <= power.Ub() * (1 - charging));
                }

                drawn += hours / battery.DischargeEfficiency * discharge;
                bill += hours * ((tariff.BuyPerKwh.Day(day)[t] * bought) - (tariff.PvSellPerKwh.Day(day)[t] * pvSold));
                foreach (var demand in tariff.DemandCharges.Where(
                    each => each.Slots.Any(slot => slot.AppliesOn(date) && slot.Covers(t, steps))))
                {
                    peaks.TryAdd((date.Month, demand), Amount());
                    solver.Add(bought <= 1 * peaks[(date.Month, demand)]);
                }
            }

            solver.Add(drawn <= (battery.MaxCyclesPerDay ?? steps) * (battery.SocMax - battery.SocMin) * energy);
        }

        // A year has 365 days' energy and 12 months' peaks.
        double MonthsOf(IEnumerable<DateOnly> dates) => dates.Sum(date => 1.0 / DateTime.DaysInMonth(date.Year, date.Month));
        bill *= 365.0 / problem.Dates.Length;
        foreach (var ((month, demand), peak) in peaks)
        {
            var bills = 12 * MonthsOf(problem.Dates.Where(date => date.Month == month)) / MonthsOf(problem.Dates);
            bill += demand.CostPerKwMonth * bills * peak;
        }

        var yearlyFactor = (1 + problem.Rates.Inflation) / (1 + problem.Rates.Discount);
        var years = Enumerable.Range(1, (int)battery.LifeYears).Sum(year => Math.Pow(yearlyFactor, year));
        solver.Minimize((years * (bill + (battery.UpkeepPerKwYear * power)))
            + (battery.CostPerKw * power) + (battery.CostPerKwh * energy));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve(parameters));
        return solver.Objective().Value();
    }
}
