using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using static System.FormattableString;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>Turns the numbers of a day's intervals (hours 1 to 24, periods 1 to 48) into their starts by the clock.</summary>
internal static class NumberedIntervals
{
    private const int ClockChangeMinute = 120;

    /// <param name="numbers">Counted from 0.</param>
    /// <param name="stepMinutes">Null to tell it from the usual count in a day.</param>
    /// <returns>Minutes since midnight.</returns>
    public static int[] Starts(int[] days, int[] numbers, int? stepMinutes, Func<int, Place> placeOf)
    {
        var counts = new Dictionary<int, int>();
        foreach (var (day, number) in days.Zip(numbers))
        {
            counts[day] = Math.Max(counts.GetValueOrDefault(day), number + 1);
        }

        var usual = counts.Values.CountBy(count => count)
            .MaxBy(count => (DaySeries.MinutesPerDay % Math.Max(count.Key, 1) == 0, count.Value)).Key;
        if (stepMinutes is null && (usual < 24 || DaySeries.MinutesPerDay % usual != 0))
        {
            throw new BadInputException(placeOf(0), usual == 1
                ? "The file has one value a day. A series needs one at least every hour."
                : Invariant($"Most days have {usual} intervals. A day needs 24 or more, of a whole number of minutes each."));
        }

        var step = stepMinutes ?? DaySeries.MinutesPerDay / usual;
        var starts = new int[days.Length];
        for (var i = 0; i < starts.Length; i++)
        {
            // The numbers count elapsed time, which on a day of 23 or 25 hours parts from the clock during the night.
            var (elapsed, extra) = (numbers[i] * (long)step, (counts[days[i]] * (long)step) - DaySeries.MinutesPerDay);
            var isChange = ClockChanges.IsLikelyDay(days[i]) && (extra == 60 || (extra == -60 && ClockChanges.IsLikelySpring(days[i])));
            var start = isChange && elapsed >= ClockChangeMinute ? elapsed - extra : elapsed;
            starts[i] = start is >= 0 and < DaySeries.MinutesPerDay
                ? (int)start
                : throw new BadInputException(
                    placeOf(i),
                    Invariant($"This interval's number lies outside a day of {DaySeries.MinutesPerDay / step} intervals. Correct it."));
        }

        return starts;
    }
}
