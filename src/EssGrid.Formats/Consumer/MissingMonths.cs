using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>
/// Days for the calendar months that a meter's history lacks. Under a tariff with seasons the months at hand cannot stand for them:
/// a summer alone would pay summer's charges all year. So each repeats the days of the nearest month, under its own tariff.
/// </summary>
internal sealed class MissingMonths
{
    private const int Months = 12;

    /// <summary>Each new date, rising, with the index of the real day that it repeats.</summary>
    private readonly List<(DateOnly Date, int Day)> _days = [];

    /// <param name="dates">The real days. The missing months are those of the year after the last.</param>
    public MissingMonths(ImmutableArray<DateOnly> dates, TariffInput tariff)
    {
        var present = dates.Index().GroupBy(day => FirstOfMonth(day.Item)).ToArray();
        if (dates.IsEmpty || present.DistinctBy(month => month.Key.Month).Count() == Months || !HasSeasons(tariff))
        {
            return;
        }

        var fullest = present.Max(month => month.Count());
        var lenders = present.Where(month => 2 * month.Count() >= fullest).Reverse().ToArray();
        var following = Enumerable.Range(1, Months - 1).Select(present[^1].Key.AddMonths);
        foreach (var first in following.Where(first => present.All(month => month.Key.Month != first.Month)))
        {
            var lender = lenders.MinBy(month => MonthsApart(month.Key, first))!;
            Borrowed = Borrowed.Add(Name(first), Name(lender.Key));
            foreach (var date in Enumerable.Range(0, DateTime.DaysInMonth(first.Year, first.Month)).Select(first.AddDays))
            {
                _days.Add((date, lender.MinBy(day => (day.Item.DayOfWeek != date.DayOfWeek, Math.Abs(day.Item.Day - date.Day))).Index));
            }
        }
    }

    /// <summary>Each missing month, with the month whose days it repeats.</summary>
    public ImmutableSortedDictionary<string, string> Borrowed { get; } =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

    /// <summary>A series on the real days, with the missing months after them.</summary>
    public DaySeries AddTo(DaySeries series) => new(
        [.. series.Dates, .. _days.Select(day => day.Date)],
        series.StepsPerDay,
        [.. series.Values, .. _days.SelectMany(day => series.Values.Slice(day.Day * series.StepsPerDay, series.StepsPerDay))]);

    private static bool HasSeasons(TariffInput tariff)
    {
        TimeOfUse?[] parts =
        [
            tariff.Buy.Periods,
            tariff.Sell?.Periods,
            .. tariff.DemandCharges.Select(charge => new TimeOfUse([.. charge.Slots.Select(slot => new PricedSlot(slot, 1))])),
        ];
        var steps = TimeSlot.StepsPerDay(tariff.Slots);
        double[] Week(int month) =>
        [
            .. from date in Enumerable.Range(0, 7).Select(new DateOnly(2023, month, 1).AddDays).OrderBy(date => date.DayOfWeek)
               from part in parts.OfType<TimeOfUse>()
               from price in part.On(date, steps)
               select price,
        ];
        var january = Week(1);
        return Enumerable.Range(2, Months - 1).Any(month => !Week(month).SequenceEqual(january));
    }

    private static DateOnly FirstOfMonth(DateOnly date) => new(date.Year, date.Month, 1);

    private static int MonthsApart(DateOnly a, DateOnly b) => Math.Min(Math.Abs(a.Month - b.Month), Months - Math.Abs(a.Month - b.Month));

    private static string Name(DateOnly date) => Invariant($"{date:yyyy-MM}");
}
