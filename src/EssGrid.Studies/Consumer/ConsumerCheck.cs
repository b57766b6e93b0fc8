using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Consumer;

/// <summary>What a consumer's problem may hold.</summary>
internal static class ConsumerCheck
{
    public const int MostCandidates = 250_000;
    public const int MostTypes = 50;

    public static WholeRange Clusters { get; } = new(1, 50);

    public static void Check(ConsumerProblem problem, Field at)
    {
        at.Distinct(problem.Dates, date => date);
        CheckSeries(problem, at);
        at.Part(problem.Tariff, CheckCharges);
        at.Each(problem.Batteries, new(1, MostTypes), CheckBattery);
        at.Distinct(problem.Batteries, battery => battery.Name);
        at.Part(problem.Rates, CommonChecks.Rates);
        at.Sizes(problem.PowersKw, Interval.NonNegative);
        at.Sizes(problem.EnergiesKwh, Interval.NonNegative);
        at.Part(problem.Scenarios, (scenarios, at) => CheckScenarios(scenarios, problem.Tariff, at));
        at.Number(problem.Seed, CommonRanges.Seed);
        if (!problem.Tariff.DemandCharges.IsEmpty)
        {
            at.Length(problem.Dates, WholeRange.Some);
        }

        if ((long)problem.Batteries.Length * problem.PowersKw.Length * problem.EnergiesKwh.Length is > MostCandidates and var count)
        {
            at.Refuse($"has {count:N0} candidates, as batteries × powers_kw × energies_kwh. The limit is {MostCandidates:N0}.");
        }
    }

    private static void CheckSeries(ConsumerProblem problem, Field at)
    {
        var (tariff, steps) = (problem.Tariff, problem.LoadKw.StepsPerDay);
        ImmutableArray<DateOnly> DatesOf(DaySeries series) => series.Dates.IsEmpty ? [] : problem.Dates;
        at.Series(problem.LoadKw, DatesOf(problem.LoadKw), steps, Interval.NonNegative);
        at.Series(problem.PvKw, DatesOf(problem.PvKw), steps, Interval.NonNegative);
        at[nameof(problem.Tariff)].Series(tariff.BuyPerKwh, DatesOf(tariff.BuyPerKwh), steps, Interval.Any);
        at[nameof(problem.Tariff)].Series(tariff.PvSellPerKwh, DatesOf(tariff.PvSellPerKwh), steps, Interval.Any);
    }

    private static void CheckCharges(Tariff tariff, Field at)
    {
        at.Number(tariff.FixedPerYear, Interval.Any.Computed());
        at.Distinct(tariff.DemandCharges, charge => charge.Name);
        at.Each(tariff.DemandCharges, new(0, DemandCharge.MostPerTariff), (charge, at) =>
        {
            at.Number(charge.CostPerKwMonth, Interval.Positive.Computed());
            at.Each(charge.Slots, WholeRange.Some, CheckSlot);
        });
    }

    private static void CheckSlot(TimeSlot slot, Field at)
    {
        at.Whole(slot.Months, new(1, TimeSlot.AllMonths));
        at.Whole(slot.Weekdays, new(1, TimeSlot.AllWeek));
        at.Whole(slot.FromMinute, new(0, DaySeries.MinutesPerDay - 1));
        at.Whole(slot.ToMinute, new(slot.FromMinute + 1, DaySeries.MinutesPerDay));
    }

    private static void CheckBattery(BatteryType battery, Field at)
    {
        at.Number(battery.CostPerKw, Interval.NonNegative);
        at.Number(battery.CostPerKwh, Interval.NonNegative);
        at.Number(battery.UpkeepPerKwYear, Interval.NonNegative);
        at.Cells(battery.ChargeEfficiency, battery.DischargeEfficiency, battery.SocMin, battery.SocMax);
        at.Number(battery.LifeYears, CommonRanges.LifeYears);
        at.Number(battery.MaxCyclesPerDay, Interval.Positive);
    }

    private static void CheckScenarios(ScenarioSettings scenarios, Tariff tariff, Field at)
    {
        var keepsMonths = scenarios.Method == ScenarioMethod.AllDays;
        at.Require(scenarios.Method, keepsMonths || tariff.DemandCharges.IsEmpty, $"Under demand charges it must be AllDays.");
        at.Whole(scenarios.LoadClusters, Clusters);
        at.Whole(scenarios.PvClusters, Clusters);
    }
}
