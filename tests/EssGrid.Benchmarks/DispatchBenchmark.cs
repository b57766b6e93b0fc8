using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Consumer;
using Google.OrTools.LinearSolver;

namespace EssGrid.Benchmarks;

/// <summary>The exact dispatch against one linear program a day that is warm-started from candidate to candidate.</summary>
internal sealed class DispatchBenchmark : IBenchmark
{
    private const int EveryNthDay = 61;
    private const int CandidatesPerDay = 120;

    public string Name => "dispatch";

    public string Description => "One battery's day by dynamic program, against a warm-started OrTools LP, on one thread.";

    public Task RunAsync(BenchmarkRun run)
    {
        var problem = ConsumerBenchmark.Read(ConsumerBenchmark.Year);
        var battery = problem.Batteries[0] with { MaxCyclesPerDay = null };
        SiteDay[] days = [.. new ScenarioSet(problem).Valued.Where((_, i) => i % EveryNthDay == 0).Select(scenario => scenario.Days[0])];
        var sizes = ConsumerBenchmark.Candidates(problem with { Batteries = [battery] });
        sizes = sizes[(sizes.Length / 4)..][..CandidatesPerDay];
        var random = new SeededRandom(1);
        SiteDay[] spotDays =
            [.. days.Select(day => day with { BuyPerKwh = [.. day.BuyPerKwh.Select(price => price * random.NextDouble(0.5, 1.5))] })];

        Compare(run, "time-of-use prices", days, battery, sizes);
        Compare(run, "at most one cycle a day", days, battery, [.. sizes.Select(limits => limits with { MaxDrawnKwh = limits.UsableKwh })]);
        Compare(run, "a new price every step", spotDays, battery, sizes);
        return Task.CompletedTask;
    }

    private static void Compare(BenchmarkRun run, string what, SiteDay[] days, BatteryType battery, BatteryLimits[] sizes)
    {
        var dispatcher = new BatteryDispatcher();
        double byDispatch = 0, byLp = 0;
        var dispatch = BenchmarkRun.Time(
            () => byDispatch = days.Sum(day =>
            {
                dispatcher.Load(new Scenario("", 1, [day], []).Costs(day, battery, []));
                return sizes.Sum(limits => dispatcher.Solve(limits).Saving);
            }),
            repeats: 15);
        var lp = BenchmarkRun.Time(() => byLp = days.Sum(day => SavingsByLp(day, battery, sizes)), repeats: 1);
        var solves = days.Length * sizes.Length;
        var agree = Math.Abs(byDispatch - byLp) <= 1e-6 * byLp;
        run.Table.Add(
            $"A day of {days[0].Steps} steps, {what}: dispatch against warm GLOP",
            $"{BenchmarkTable.Text(dispatch / solves)} against {BenchmarkTable.Text(lp / solves)} = {lp / dispatch:N0} times as fast"
                + (agree ? "" : ", but the savings differ"),
            "30 times or more",
            agree && lp >= 30 * dispatch);
    }

    /// <summary>Only bounds change between solves, and presolve is off, so the dual simplex starts from the last basis.</summary>
    private static double SavingsByLp(SiteDay day, BatteryType battery, BatteryLimits[] sizes)
    {
        using var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false, use_dual_simplex: true");
        var (charge, discharge, level) = (Column(), Column(), Column());
        var drawn = solver.MakeConstraint();
        var bill = solver.Objective();
        for (var t = 0; t < day.Steps; t++)
        {
            solver.Add(level[(t + 1) % day.Steps] - level[t]
                == day.StepHours * ((battery.ChargeEfficiency * charge[t]) - (discharge[t] / battery.DischargeEfficiency)));
            drawn.SetCoefficient(discharge[t], day.StepHours / battery.DischargeEfficiency);
            bill.SetCoefficient(charge[t], day.BuyPerKwh[t] * day.StepHours);
            bill.SetCoefficient(discharge[t], -day.BuyPerKwh[t] * day.StepHours);
            if (day.PvKw[t] > 0)
            {
                var pvUsed = solver.MakeNumVar(0, day.PvKw[t], "");
                solver.Add(pvUsed + discharge[t] - charge[t] <= day.LoadKw[t]);
                bill.SetCoefficient(pvUsed, (day.SellPerKwh[t] - day.BuyPerKwh[t]) * day.StepHours);
            }
        }

        var without = Bill(new(0, 0));
        return sizes.Sum(limits => without - Bill(limits));

        Variable[] Column() => solver.MakeNumVarArray(day.Steps, 0, 0);

        double Bill(BatteryLimits limits)
        {
            drawn.SetUb(limits.MaxDrawnKwh);
            for (var t = 0; t < day.Steps; t++)
            {
                charge[t].SetUb(limits.PowerKw);
                discharge[t].SetUb(Math.Min(limits.PowerKw, day.LoadKw[t]));
                level[t].SetUb(limits.UsableKwh);
            }

            return solver.Solve() == Solver.ResultStatus.OPTIMAL ? bill.Value() : double.NaN;
        }
    }
}
