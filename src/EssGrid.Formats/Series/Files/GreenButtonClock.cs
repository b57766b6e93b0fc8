using System.Globalization;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>The local clock of a Green Button file: an offset, and two rules for summer time that are packed into 32 bits each.</summary>
internal static class GreenButtonClock
{
    private const int MostOffsetSeconds = 14 * 3600;

    public static Clock Of(GreenButtonEntry parameters)
    {
        int Minutes(string name) => (parameters.Whole(name) ?? 0) is >= -MostOffsetSeconds and <= MostOffsetSeconds and var seconds
            ? seconds / 60
            : throw new BadInputException(parameters.Place, $"{name} is more than 14 hours. Correct it.");
        var (standard, extra) = (Minutes("tzOffset"), Minutes("dstOffset"));
        if (extra == 0 || Rule.Of(parameters.Text("dstStartRule")) is not { } start || Rule.Of(parameters.Text("dstEndRule")) is not { } end
            || start.Month == end.Month)
        {
            return Clock.Fixed(standard);
        }

        return new($"{Clock.Fixed(standard).Name} with summer time", minute =>
        {
            var year = DateOnly.FromDayNumber((int)(minute / DaySeries.MinutesPerDay)).Year;
            var (hasStarted, hasEnded) = (minute + standard >= start.MinuteIn(year), minute + standard + extra >= end.MinuteIn(year));
            var isSummer = start.Month < end.Month ? hasStarted && !hasEnded : hasStarted || !hasEnded;
            return standard + (isSummer ? extra : 0);
        });
    }

    /// <param name="Operator">0: on the day of the month. 1: the weekday on or after it. 2 to 6: its first to fifth. 7: its last.</param>
    /// <param name="Weekday">From 1 for Monday.</param>
    private sealed record Rule(int Month, int Operator, int Day, int Weekday, int Minute)
    {
        /// <summary>Null for <c>FFFFFFFF</c>, which means no summer time.</summary>
        public static Rule? Of(string? hex) =>
            int.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var bits)
                && bits >>> 28 is >= 1 and <= 12 and var month
                ? new(month, (bits >> 25) & 7, (bits >> 20) & 31, (bits >> 17) & 7, (60 * ((bits >> 12) & 31)) + ((bits & 0xFFF) / 60))
                : null;

        public long MinuteIn(int year)
        {
            var earliest = new DateOnly(year, Month, 1).AddDays(Operator switch
            {
                0 or 1 => Day - 1,
                7 => DateTime.DaysInMonth(year, Month) - 7,
                _ => 7 * (Operator - 2),
            });
            var day = earliest.DayNumber + (Operator == 0 ? 0 : (Weekday - (int)earliest.DayOfWeek + 7) % 7);
            return ((long)day * DaySeries.MinutesPerDay) + Minute;
        }
    }
}
