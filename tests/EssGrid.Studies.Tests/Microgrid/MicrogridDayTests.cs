using EssGrid.Studies.Microgrid;
using EssGrid.Studies.Microgrid.Operation;
using Google.OrTools.LinearSolver;

namespace EssGrid.Studies.Tests.Microgrid;

public sealed class MicrogridDayTests
{
    private const double EnergyKwh = 1000;

    [Fact]
    public void The_daily_saving_equals_that_of_a_linear_program_of_the_papers_equations()
    {
        foreach (var seed in Enumerable.Range(0, 300).Where(seed => seed % 3 != 0))
        {
            var problem = Microgrids.Random(seed, seed % 2 == 0 ? 24 : 48);

            Assert.Equal(SavingByLp(problem), new MicrogridDay(problem, 0, 0).Operate(EnergyKwh, MicrogridDispatch.Exact).Saving, 1e-6);
        }
    }

    [Fact]
    public void The_swarm_keeps_every_limit_and_never_beats_the_exact_dispatch()
    {
        var shares = new List<double>();
        foreach (var seed in Enumerable.Range(0, 7))
        {
            var problem = Microgrids.Random(seed, 24);
            var (day, battery) = (new MicrogridDay(problem, 0, 0), problem.Battery);

            var schedule = day.Schedule(EnergyKwh, MicrogridDispatch.HybridPso);

            Assert.All(schedule.StateOfCharge, charge => Assert.InRange(charge, battery.SocMin - 1e-9, battery.SocMax + 1e-9));
            Assert.Equal(battery.SocStart, schedule.StateOfCharge[^1], 1e-9);
            var saving = 0.0;
            foreach (var (t, powerKw) in schedule.BatteryKw.Index())
            {
                var (limitKw, shortKw) = (battery.PowerPerKwh * EnergyKwh, Math.Max(0, problem.LoadKw.Values[t] - problem.PvKw.Values[t]));
                Assert.InRange(powerKw, -Math.Min(limitKw, shortKw) - 1e-7, limitKw + 1e-7);
                saving += (shortKw - schedule.PurchaseKw[t]) * problem.Tariffs[0].BuyPerKwh.Values[t];
            }

            shares.Add(saving / day.Operate(EnergyKwh, MicrogridDispatch.Exact).Saving);
        }

        Assert.All(shares, share => Assert.InRange(share, 0.9, 1 + 1e-9));
    }

    [Fact]
    public void A_rest_does_not_end_a_discharge()
    {
        var problem = Microgrids.Of([0, 50, 0, 50], [0.1, 1, 1, 1], Microgrids.IdealBattery);

        var schedule = new MicrogridDay(problem, 0, 0).Schedule(EnergyKwh, MicrogridDispatch.Exact);

        Assert.Equal(0.6, Assert.Single(schedule.Depths), 12);
    }

    [Fact]
    public void Midnight_does_not_end_a_discharge()
    {
        var problem = Microgrids.Of([50, 0, 0, 50], [1, 0.1, 0.1, 1], Microgrids.IdealBattery with { SocStart = 0.5 });

        var schedule = new MicrogridDay(problem, 0, 0).Schedule(EnergyKwh, MicrogridDispatch.Exact);

        Assert.Equal(0.6, Assert.Single(schedule.Depths), 12);
    }

    [Fact]
    public void Surplus_sun_charges_for_nothing_and_the_rest_is_curtailed()
    {
        var problem = Microgrids.Of([0, 0, 100, 0], [1, 1, 1, 1], Microgrids.IdealBattery);
        problem = problem with { PvKw = problem.PvKw with { Values = [0, 150, 0, 0] } };
        var day = new MicrogridDay(problem, 0, 0);

        Assert.Equal(600, day.Operate(EnergyKwh, MicrogridDispatch.Exact).Saving, 9);
        Assert.Equal(50, day.Schedule(EnergyKwh, MicrogridDispatch.Exact).CurtailedKw[1], 9);
    }

    private static double SavingByLp(MicrogridProblem problem)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var (battery, hours, prices) = (problem.Battery, problem.LoadKw.StepHours(), problem.Tariffs[0].BuyPerKwh.Values);
        var (stored, bill, billWithout) = (new LinearExpr() + (battery.SocStart * EnergyKwh), new LinearExpr(), 0.0);
        foreach (var (t, loadKw) in problem.LoadKw.Values.Index())
        {
            Variable Power(double most) => solver.MakeNumVar(0, most, "");
            var (charge, discharge) = (Power(battery.PowerPerKwh * EnergyKwh), Power(battery.PowerPerKwh * EnergyKwh));
            var (bought, sun, level) =
                (Power(1e9), Power(problem.PvKw.Values[t]), solver.MakeNumVar(battery.SocMin * EnergyKwh, battery.SocMax * EnergyKwh, ""));
            solver.Add(sun + discharge + bought - charge == loadKw);
            solver.Add(level - stored - (hours * battery.ChargeEfficiency * charge) + (hours / battery.DischargeEfficiency * discharge) == 0);
            stored = level + 0;
            bill += hours * prices[t] * bought;
            billWithout += hours * prices[t] * Math.Max(0, loadKw - problem.PvKw.Values[t]);
        }

        solver.Add(stored == battery.SocStart * EnergyKwh);
        solver.Minimize(bill);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return billWithout - solver.Objective().Value();
    }
}
