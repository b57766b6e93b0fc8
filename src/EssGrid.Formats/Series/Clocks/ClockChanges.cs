using EssGrid.Core.Series;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>Knows when a series' clock is put forward or back. An unknown clock changes when nearly all countries' do.</summary>
internal sealed class ClockChanges(Clock? clock, SeriesCalendar calendar)
{
    private const int NightEndsMinute = 4 * 60;

    public static bool IsLikelyDay(int day) =>
        DateOnly.FromDayNumber(day) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };

    public static bool IsLikelySpring(int day) => IsLikelyDay(day) && DateOnly.FromDayNumber(day).Month != 11;

    public bool MayRepeat(long minute) => Changes(minute, sign: -1);

    public bool MaySkip(long minute) => Changes(minute, sign: 1);

    private bool Changes(long minute, int sign)
    {
        if (clock?.OffsetsAround(minute) is var (before, after))
        {
            return Math.Sign(after - before) == sign;
        }

        var day = (int)(minute / DaySeries.MinutesPerDay);
        return calendar == SeriesCalendar.Dated && minute % DaySeries.MinutesPerDay < NightEndsMinute
            && (sign > 0 ? IsLikelySpring(day) : IsLikelyDay(day));
    }
}
