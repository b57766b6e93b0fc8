using System.Globalization;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Consumer;

/// <summary>The scenarios of a study, the real days behind them, and the mean day.</summary>
internal sealed class ScenarioSet
{
    public ScenarioSet(ConsumerProblem problem)
    {
        var year = new YearWeights(problem.Dates);
        var days = Days(problem, year);
        var charges = problem.Tariff.DemandCharges;
        var months = days.Where(day => day.Date is not null).GroupBy(day => day.Date!.Value.AddDays(1 - day.Date.Value.Day)).ToArray();
        Months =
        [
            .. from month in months
               let name = month.Key.ToString("yyyy-MM", CultureInfo.InvariantCulture)
               let weight = year.Months(month.Key.Month, month.Count())
               select new BilledMonth(name, month.Count(), weight, problem.BorrowedMonths?.GetValueOrDefault(name)),
        ];
        Real = charges.IsEmpty ? [.. days.Select(Day)] : [.. months.Zip(Months, (month, billed) => Month(billed, [.. month], charges))];
        Unit = !charges.IsEmpty ? ScenarioUnit.Month
            : problem.Scenarios.Method == ScenarioMethod.AllDays || days.Length == 1 ? ScenarioUnit.Day
            : ScenarioUnit.Cluster;
        (Valued, Clusters) = Unit == ScenarioUnit.Cluster ? new DayClusters(days, problem.Scenarios, problem.Seed).Build() : (Real, []);
        MeanDay = Mean(days, charges.Length);
    }

    public ScenarioUnit Unit { get; }

    /// <summary>Those on which batteries are sized.</summary>
    public ImmutableArray<Scenario> Valued { get; }

    public ImmutableArray<Scenario> Real { get; }

    public ImmutableArray<BilledMonth> Months { get; }

    public Scenario MeanDay { get; }

    public ImmutableArray<ClusterFinding> Clusters { get; }

    /// <summary>The engine's number for the mean day, which follows the valued scenarios.</summary>
    public int MeanDayIndex => Valued.Length;

    public Scenario this[int index] => index == MeanDayIndex ? MeanDay : Valued[index];

    private static SiteDay[] Days(ConsumerProblem problem, YearWeights year)
    {
        var (tariff, steps) = (problem.Tariff, problem.LoadKw.StepsPerDay);
        return
        [
            .. Enumerable.Range(0, Math.Max(1, problem.Dates.Length)).Select(i =>
            {
                double[] Day(DaySeries series) => series.Day(series.DayCount() == 1 ? 0 : i).ToArray();
                DateOnly? date = problem.Dates.IsEmpty ? null : problem.Dates[i];
                var charges = tariff.DemandCharges.IsEmpty ? [] : ChargesByStep(tariff.DemandCharges, date!.Value, steps);
                return new SiteDay(date, Day(problem.LoadKw), Day(problem.PvKw), Day(tariff.BuyPerKwh), Day(tariff.PvSellPerKwh), charges)
                {
                    DaysPerYear = year.Days[i],
                    SellsAllPv = tariff.SellsAllPv,
                };
            }),
        ];
    }

    private static ulong[] ChargesByStep(ImmutableArray<DemandCharge> charges, DateOnly date, int steps)
    {
        var bits = new ulong[steps];
        foreach (var (index, charge) in charges.Index())
        {
            foreach (var slot in charge.Slots.Where(slot => slot.AppliesOn(date)))
            {
                for (var step = 0; step < steps; step++)
                {
                    bits[step] |= slot.Covers(step, steps) ? 1UL << index : 0;
                }
            }
        }

        return bits;
    }

    private static Scenario Day(SiteDay day) =>
        new(day.Date?.ToString("O", CultureInfo.InvariantCulture) ?? "every day", day.DaysPerYear / ConsumerProblem.DaysPerYear, [day], []);

    /// <summary>The peaks are priced so that a year, which repeats these days, holds the month's share of the 12 bills.</summary>
    private static Scenario Month(BilledMonth month, SiteDay[] days, ImmutableArray<DemandCharge> charges)
    {
        var repeats = days[0].DaysPerYear;
        var met = days.SelectMany(day => day.Charges).Aggregate((a, b) => a | b);
        return new(
            month.Month,
            repeats * days.Length / ConsumerProblem.DaysPerYear,
            days,
            [.. charges.Select((charge, index) => (met >> index & 1) == 0 ? 0 : charge.CostPerKwMonth * month.Weight / repeats)]);
    }

    /// <summary>Mean load, PV and prices. Each demand charge applies in all its hours, at its mean cost a day.</summary>
    private Scenario Mean(SiteDay[] days, int charges)
    {
        var day = days[0] with
        {
            Date = null,
            LoadKw = SiteDay.Mean(days, day => day.LoadKw),
            PvKw = SiteDay.Mean(days, day => day.PvKw),
            BuyPerKwh = SiteDay.Mean(days, day => day.BuyPerKwh),
            SellPerKwh = SiteDay.MeanSellPerKwh(days),
            Charges = [.. days[0].Charges.Select((_, step) => days.Aggregate(0UL, (bits, day) => bits | day.Charges[step]))],
            DaysPerYear = ConsumerProblem.DaysPerYear,
        };
        double DailyCostPerKw(int charge) => Real.Sum(month => month.DailyWeight * month.DemandCostPerKw[charge]);
        return new("mean day", 1, [day], [.. Enumerable.Range(0, charges).Select(DailyCostPerKw)]);
    }
}
