using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>
/// Settles what only a whole column of dates can show: day or month first, the century, and whether the year is a typical one.
/// </summary>
internal static class WrittenDates
{
    /// <returns>Each row's <see cref="DateOnly.DayNumber"/>.</returns>
    public static (int[] Days, SeriesCalendar Calendar) Resolve(WrittenDate[] dates, Table table, SeriesSource source, DateOrder? headerOrder)
    {
        PutYearLast(dates);
        var dayFirst = (source.DateOrder ?? OrderOf(dates, table, source, headerOrder)) == DateOrder.Dmy;
        for (var row = 0; row < dates.Length; row++)
        {
            var (year, month, day, isOrdered) = dates[row];
            year += year is >= 0 and < 100 ? year < 70 ? 2000 : 1900 : 0;
            dates[row] = dayFirst && !isOrdered ? new(year, day, month, true) : new(year, month, day, true);
        }

        var isTypical = dates.Any(date => date.Year < 0) || IsPatchedTogether(dates);
        var standIn = dates.Any(date => date is { Month: 2, Day: 29 }) ? Samples.LeapYear : Samples.CommonYear;
        var days = new int[dates.Length];
        for (var row = 0; row < dates.Length; row++)
        {
            var (year, month, day, _) = isTypical ? dates[row] with { Year = standIn } : dates[row];
            if (year is < 1800 or > 2400 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            {
                var fix = source.DateOrder is null ? "Correct the date." : $"Correct the date, or {source.Setting("date_order")}.";
                throw new BadInputException(
                    table.At(row), FormattableString.Invariant($"There is no day {day} in month {month} of {year}. {fix}"));
            }

            days[row] = new DateOnly(year, month, day).DayNumber;
        }

        return (days, isTypical ? SeriesCalendar.TypicalYear : SeriesCalendar.Dated);
    }

    /// <summary>In <c>24/01/31</c>, <c>24/02/01</c> the last number changes most often, so it is the day and not the year.</summary>
    private static void PutYearLast(WrittenDate[] dates)
    {
        int Changes(Func<WrittenDate, int> part) =>
            Enumerable.Range(1, dates.Length - 1).Count(row => part(dates[row]) != part(dates[row - 1]));
        if (dates.All(date => date.Year is >= 1 and <= 31)
            && Changes(date => date.Year) > Math.Max(Changes(date => date.Month), Changes(date => date.Day)))
        {
            for (var row = 0; row < dates.Length; row++)
            {
                // Dots and the names of months have had the first number taken for the day, and slashes for the month.
                var (last, month, day, isOrdered) = dates[row];
                dates[row] = isOrdered ? new(day, month, last, IsOrdered: true) : new(month, day, last, IsOrdered: true);
            }
        }
    }

    private static DateOrder OrderOf(WrittenDate[] dates, Table table, SeriesSource source, DateOrder? headerOrder)
    {
        var dayFirst = Array.FindIndex(dates, date => date is { IsOrdered: false, Month: > 12 });
        var monthFirst = Array.FindIndex(dates, date => date is { IsOrdered: false, Day: > 12 });
        var open = Array.FindIndex(dates, date => !date.IsOrdered && date.Month != date.Day);
        string Start(int row) => FormattableString.Invariant($"{dates[row].Month:00}/{dates[row].Day:00}");
        return (dayFirst, monthFirst) switch
        {
            ( >= 0, >= 0) => throw new BadInputException(
                table.At(Math.Max(dayFirst, monthFirst)),
                $"The dates are in both orders: {Start(dayFirst)} on line {table.At(dayFirst).Line} "
                + $"and {Start(monthFirst)} on line {table.At(monthFirst).Line}. "
                + "Write them all one way."),
            ( >= 0, _) => DateOrder.Dmy,
            (_, >= 0) => DateOrder.Mdy,
            _ when headerOrder is not null || open < 0 => headerOrder ?? DateOrder.Mdy,
            _ => throw new BadInputException(
                table.At(open),
                $"The date {Start(open)} is ambiguous. "
                + $"Set {source.Setting("date_order", "dmy")} if the day comes first, or {source.Setting("date_order", "mdy")}."),
        };
    }

    /// <summary>A typical year runs once through the calendar, with its months taken from different years.</summary>
    private static bool IsPatchedTogether(WrittenDate[] dates) =>
        dates.Any(date => date.Year != dates[0].Year)
        && dates.Zip(dates.Skip(1), (before, date) =>
            (date.Month, date.Day).CompareTo((before.Month, before.Day)) >= 0
            && (date.Year == before.Year || date.Month != before.Month || date.Day == 1)).All(fits => fits);
}
