using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using NodaTime;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>Knows when the site's clock is put forward or back: from its zone or, with none, from where nearly all countries do it.</summary>
internal sealed class ClockChanges(DateTimeZone? zone, SeriesCalendar calendar)
{
    private const int NightEndsMinute = 4 * 60;

    public static DateTimeZone? Zone(string? name, string key, SeriesSource source, Place place)
    {
        if (name is null)
        {
            return null;
        }

        var zones = DateTimeZoneProviders.Tzdb;
        return zones.Ids.FirstOrDefault(id => id.Equals(name.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase)) is { } known
            ? zones[known]
            : throw new BadInputException(
                place,
                $"{source.Setting(key)} is {Wording.Quote(name)}. Give an IANA zone, such as Europe/Berlin, America/Chicago or UTC.");
    }

    public static bool IsLikelyDay(int day) => DateOnly.FromDayNumber(day) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };

    public static bool IsLikelySpring(int day) => IsLikelyDay(day) && DateOnly.FromDayNumber(day).Month != 11;

    public static LocalDateTime Local(long minute) => LocalDateTime.FromDateTime(new DateTime(minute * TimeSpan.TicksPerMinute));

    public bool MayRepeat(long minute) => Changes(minute, sign: -1);

    public bool MaySkip(long minute) => Changes(minute, sign: 1);

    /// <summary>Exports disagree on which hour of the night to repeat or leave out, so any of them will do.</summary>
    private bool Changes(long minute, int sign)
    {
        var day = (int)(minute / DaySeries.MinutesPerDay);
        if (zone is null)
        {
            return calendar == SeriesCalendar.Dated && minute % DaySeries.MinutesPerDay < NightEndsMinute
                && (sign > 0 ? IsLikelySpring(day) : IsLikelyDay(day));
        }

        int OffsetAt(long at) => zone.AtLeniently(Local(at)).Offset.Seconds;
        return Math.Sign(OffsetAt(minute + 180) - OffsetAt(minute - 180)) == sign;
    }
}
