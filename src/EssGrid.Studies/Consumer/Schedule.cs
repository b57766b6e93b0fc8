using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Consumer;

/// <summary>What a battery does in each step of a scenario, day after day, and the peaks that the site keeps to.</summary>
/// <param name="PeaksKw">For each demand charge.</param>
/// <param name="BatteryKw">Positive when charging.</param>
/// <param name="LevelKwh">At the end of each step, above the bottom of the usable window. The last is also the level at the start.</param>
internal sealed record Schedule(double[] PeaksKw, double[] BatteryKw, double[] LevelKwh)
{
    /// <summary>The best schedule of a scenario that is one day without demand charges.</summary>
    public static Schedule OfDay(Scenario scenario, BatteryType battery, Size size, BatteryDispatcher dispatcher)
    {
        var day = scenario.Days.Single();
        var schedule = new Schedule([], new double[day.Steps], new double[day.Steps]);
        if (size.PowerKw > 0)
        {
            dispatcher.Load(scenario.Costs(day, battery, []));
            dispatcher.Solve(battery.Limits(size.PowerKw, size.EnergyKwh), schedule.BatteryKw, schedule.LevelKwh);
        }

        return schedule;
    }

    /// <summary>Dispatches each day of a month exactly, beneath the plan's peaks and between its levels at the two midnights.</summary>
    public static Schedule OfMonth(Scenario month, BatteryType battery, Size size, MonthPlan plan, BatteryDispatcher dispatcher)
    {
        var schedule = new Schedule(plan.PeaksKw, new double[month.Steps], new double[month.Steps]);
        if (size.PowerKw == 0)
        {
            return schedule;
        }

        var limits = battery.Limits(size.PowerKw, size.EnergyKwh);
        var startKwh = Math.Clamp(plan.MidnightKwh[^1], 0, limits.UsableKwh);
        foreach (var (index, day) in month.Days.Index())
        {
            // The plan keeps the battery's limits only to a solver's tolerance.
            var deliverableKwh = day.LoadKw.Sum(loadKw => Math.Min(loadKw, size.PowerKw)) * day.StepHours;
            var lowestKwh = Math.Max(0, startKwh - (deliverableKwh / battery.DischargeEfficiency));
            var highestKwh = Math.Min(limits.UsableKwh, startKwh + (24 * size.PowerKw * battery.ChargeEfficiency));
            var endKwh = Math.Clamp(plan.MidnightKwh[index], lowestKwh, highestKwh);
            dispatcher.Load(month.Costs(day, battery, plan.PeaksKw));
            dispatcher.Solve(
                limits with { StartKwh = startKwh, EndKwh = endKwh },
                schedule.BatteryKw.AsSpan(index * day.Steps, day.Steps),
                schedule.LevelKwh.AsSpan(index * day.Steps, day.Steps));
            startKwh = endKwh;
        }

        return schedule;
    }
}
