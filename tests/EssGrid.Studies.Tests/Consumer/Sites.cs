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

    /// <summary>Six days over the end of a month. PV sometimes sells for more than a purchase costs.</summary>
    public static ConsumerProblem Random(int seed, bool demandCharges, double lowestPrice = 0)
    {
        const int Steps = 8;
        var random = new SeededRandom(seed);
        var dates = Dates(new(2023, 6, 27), 6);
        DaySeries Series(double low, double high, double floor = 0) =>
            new(dates, Steps, [.. Enumerable.Range(0, dates.Length * Steps).Select(_ => Math.Max(floor, random.NextDouble(low, high)))]);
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
            new(Series(lowestPrice, 0.4, lowestPrice), Series(0, 0.15), demandCharges ? [.. charges] : [], 120),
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
        Variable Amount(double most = double.PositiveInfinity) => solver.MakeNumVar(0, most, "");
        var power = solver.MakeNumVar(size?.PowerKw ?? 0, size?.PowerKw ?? 1e6, "");
        var energy = solver.MakeNumVar(size?.EnergyKwh ?? 0, size?.EnergyKwh ?? 1e6, "");
        var peaks = new Dictionary<(int Month, DemandCharge Charge), Variable>();
        var bill = new LinearExpr();
        foreach (var (day, date) in problem.Dates.Index())
        {
            var (levels, drawn) = (solver.MakeNumVarArray(steps, 0, double.PositiveInfinity), new LinearExpr());
            for (var t = 0; t < steps; t++)
            {
                var pvKw = problem.PvKw.Day(day)[t];
                var (charge, discharge, bought, pvUsed) = (Amount(), Amount(problem.LoadKw.Day(day)[t]), Amount(), Amount(pvKw));
                solver.Add(bought + pvUsed + discharge - charge == problem.LoadKw.Day(day)[t]);
                var inflow = (battery.ChargeEfficiency * charge) - (discharge / battery.DischargeEfficiency);
                solver.Add(levels[(t + 1) % steps] - levels[t] == hours * inflow);
                solver.Add(levels[t] >= battery.SocMin * energy);
                solver.Add(levels[t] <= battery.SocMax * energy);
                solver.Add(charge <= 1 * power);
                solver.Add(discharge <= 1 * power);
                if (oneWay)
                {
                    var charging = solver.MakeBoolVar("");
                    solver.Add(charge <= power.Ub() * charging);
                    solver.Add(discharge <= power.Ub() * (1 - charging));
                }

                drawn += hours / battery.DischargeEfficiency * discharge;
                bill += hours * ((tariff.BuyPerKwh.Day(day)[t] * bought) - (tariff.PvSellPerKwh.Day(day)[t] * (pvKw - pvUsed)));
                foreach (var demand in tariff.DemandCharges.Where(
                    each => each.Slots.Any(slot => slot.AppliesOn(date) && slot.Covers(t, steps))))
                {
                    peaks.TryAdd((date.Month, demand), Amount());
                    solver.Add(bought <= 1 * peaks[(date.Month, demand)]);
                }
            }

            solver.Add(drawn <= (battery.MaxCyclesPerDay ?? steps) * (battery.SocMax - battery.SocMin) * energy);
        }

        foreach (var ((month, demand), peak) in peaks)
        {
            bill += demand.CostPerKwMonth * problem.Dates.Count(date => date.Month == month) / DateTime.DaysInMonth(2023, month) * peak;
        }

        var yearlyFactor = (1 + problem.Rates.Inflation) / (1 + problem.Rates.Discount);
        var years = Enumerable.Range(1, (int)battery.LifeYears).Sum(year => Math.Pow(yearlyFactor, year));
        solver.Minimize((years * ((365.0 / problem.Dates.Length * bill) + (battery.UpkeepPerKwYear * power)))
            + (battery.CostPerKw * power) + (battery.CostPerKwh * energy));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve(parameters));
        return solver.Objective().Value();
    }
}
