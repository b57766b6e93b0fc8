using System.Globalization;
using System.Numerics.Tensors;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Consumer;

/// <summary>The scenarios of a study, the real days behind them, and the mean day.</summary>
internal sealed class ScenarioSet
{
    public ScenarioSet(ConsumerProblem problem)
    {
        var days = Days(problem);
        var charges = problem.Tariff.DemandCharges;
        Real = charges.IsEmpty
            ? [.. days.Select(
                day => new Scenario(day.Date?.ToString("O", CultureInfo.InvariantCulture) ?? "every day", 1.0 / days.Length, [day], []))]
            : [.. days.GroupBy(day => (day.Date!.Value.Year, day.Date.Value.Month)).Select(month => Month([.. month], days.Length, charges))];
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

    public Scenario MeanDay { get; }

    public ImmutableArray<ClusterFinding> Clusters { get; }

    /// <summary>The engine's number for the mean day, which follows the valued scenarios.</summary>
    public int MeanDayIndex => Valued.Length;

    public Scenario this[int index] => index == MeanDayIndex ? MeanDay : Valued[index];

    public static double[] Mean(IReadOnlyCollection<SiteDay> days, Func<SiteDay, double[]> series)
    {
        // Summing differences from the first day leaves what never varies, such as a tariff, exact.
        var first = series(days.First());
        double[] sum = new double[first.Length], difference = new double[first.Length];
        foreach (var day in days)
        {
            TensorPrimitives.Subtract(series(day), first, difference);
            TensorPrimitives.Add(sum, difference, sum);
        }

        return [.. first.Zip(sum, (value, total) => value + (total / days.Count))];
    }

    private static SiteDay[] Days(ConsumerProblem problem)
    {
        var (tariff, steps) = (problem.Tariff, problem.LoadKw.StepsPerDay);
        return
        [
            .. Enumerable.Range(0, Math.Max(1, problem.Dates.Length)).Select(i =>
            {
                double[] Day(DaySeries series) => series.Day(series.DayCount() == 1 ? 0 : i).ToArray();
                DateOnly? date = problem.Dates.IsEmpty ? null : problem.Dates[i];
                var charges = tariff.DemandCharges.IsEmpty ? [] : ChargesByStep(tariff.DemandCharges, date!.Value, steps);
                return new SiteDay(date, Day(problem.LoadKw), Day(problem.PvKw), Day(tariff.BuyPerKwh), Day(tariff.PvSellPerKwh), charges);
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

    /// <summary>A month with days missing pays its share of each demand charge, as it does of the energy.</summary>
    private static Scenario Month(SiteDay[] days, int allDays, ImmutableArray<DemandCharge> charges)
    {
        var date = days[0].Date!.Value;
        var share = (double)days.Length / DateTime.DaysInMonth(date.Year, date.Month);
        var met = days.SelectMany(day => day.Charges).Aggregate((a, b) => a | b);
        return new(
            date.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            (double)days.Length / allDays,
            days,
            [.. charges.Select((charge, index) => (met >> index & 1) == 0 ? 0 : charge.CostPerKwMonth * share)]);
    }

    /// <summary>Mean load, PV and prices. Each demand charge applies in all its hours, at its mean cost a day.</summary>
    private Scenario Mean(SiteDay[] days, int charges)
    {
        var day = new SiteDay(
            null,
            Mean(days, day => day.LoadKw),
            Mean(days, day => day.PvKw),
            Mean(days, day => day.BuyPerKwh),
            Mean(days, day => day.SellPerKwh),
            [.. days[0].Charges.Select((_, step) => days.Aggregate(0UL, (bits, day) => bits | day.Charges[step]))]);
        return new(
            "mean day", 1, [day], [.. Enumerable.Range(0, charges).Select(i => Real.Sum(month => month.DemandCostPerKw[i]) / days.Length)]);
    }
}
