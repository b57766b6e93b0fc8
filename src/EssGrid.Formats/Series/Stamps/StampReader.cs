using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using static System.FormattableString;
using Role = EssGrid.Formats.Series.Stamps.StampColumns.Role;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>Gives each row of a table its date and time, from whichever columns hold them.</summary>
internal sealed class StampReader(Table table, StampColumns columns, SeriesSource source, Diagnostics diagnostics)
{
    private const int HoursInCommonYear = 8760;
    private const int HoursInLeapYear = 8784;

    public bool HasTimes => new[] { Role.DateAndTime, Role.Time, Role.Hour, Role.Period }.Any(role => columns[role] >= 0);

    /// <summary>Samples with no values yet, one for each row.</summary>
    public Samples Read()
    {
        var dateColumn = columns[Role.DateAndTime];
        var (dates, times) = dateColumn >= 0 ? Parse(dateColumn, needsDate: true) : (null, null);
        var (days, calendar) = dates is null ? ReadDays() : WrittenDates.Resolve(dates, table, source, columns.OrderOf(dateColumn));
        var timeColumn = dateColumn >= 0 ? dateColumn : columns[Role.Time];
        if (timeColumn >= 0)
        {
            times ??= Parse(timeColumn, needsDate: false).Times;
            return ByClock(days, calendar, times, timeColumn);
        }

        var (hours, periods) = (Numbers(Role.Hour), Numbers(Role.Period));
        var countsOn = days is null && (hours ?? periods) is { } count && count.Distinct().Count() == count.Length
            && (hours is null || count.Max() > 25);
        return countsOn || (hours ?? periods) is null ? ByPosition(days, calendar)
            : hours is null ? ByNumber(days, calendar, periods!, source.StepMinutes)
            : ByHour(days, calendar, hours, periods);
    }

    /// <summary>Each row's day, from a date column or from year, month and day; null where the table has neither.</summary>
    public (int[]? Days, SeriesCalendar Calendar) ReadDays()
    {
        if (columns[Role.Date] is >= 0 and var column)
        {
            return WrittenDates.Resolve(Parse(column, needsDate: true).Dates, table, source, columns.OrderOf(column));
        }

        if (columns[Role.Month] is not (>= 0 and var monthColumn) || Numbers(Role.Day) is not { } days)
        {
            return (null, SeriesCalendar.Undated);
        }

        var years = Numbers(Role.Year);
        var months = StampText.MonthNamed(table.Cell(0, monthColumn)) > 0
            ? Rows(row => (double)StampText.MonthNamed(table.Cell(row, monthColumn)))
            : Numbers(Role.Month)!;
        return WrittenDates.Resolve(
            Rows(row => new WrittenDate((int)(years?[row] ?? -1), (int)months[row], (int)days[row], true)), table, source, null);
    }

    /// <summary>
    /// Tells <c>00:00-00:15</c> the range from <c>00:00-05:00</c> the offset: a zone has two offsets, and ranges end at many times.
    /// </summary>
    public static bool AreRanges(IEnumerable<WrittenTime> times) =>
        times.Any(time => time.IsRange) || times.Select(time => time.UtcOffsetMinutes).Distinct().Skip(4).Any();

    private T[] Rows<T>(Func<int, T> value) => [.. Enumerable.Range(0, table.RowCount).Select(value)];

    private double[]? Numbers(Role role) => columns[role] < 0 ? null : table.Numbers(columns[role]) ?? throw new BadInputException([]);

    private (WrittenDate[] Dates, WrittenTime[] Times) Parse(int column, bool needsDate)
    {
        var (dates, times) = (new WrittenDate[table.RowCount], new WrittenTime[table.RowCount]);
        using var faults = new LimitedFaults(diagnostics, table.Path, $"cells of {table.Label(column)} cannot be read");
        for (var row = 0; row < table.RowCount; row++)
        {
            var cell = table.Cell(row, column);
            if (!columns.TryParse(column, cell, out var date, out var time) || (needsDate ? date is null : time is null))
            {
                var form = needsDate ? "date. Write it as 2024-01-31 or 2024-01-31 13:45" : "time. Write it as 13:45";
                faults.Add(table.At(row).Line, $"{Wording.Quote(cell)} in {table.Label(column)} is not a {form}, or remove the row.");
            }

            (dates[row], times[row]) = (date ?? default, time ?? default);
        }

        return faults.Count == 0 ? (dates, times) : throw new BadInputException([]);
    }

    private Samples ByClock(int[]? days, SeriesCalendar calendar, WrittenTime[] times, int column)
    {
        var areRanges = AreRanges(times);
        var hasEndColumn = columns.LabelOf(column) == StampLabel.Start
            && Enumerable.Range(0, table.Headers.Length).Any(other => columns.Holds(other) && columns.LabelOf(other) == StampLabel.End);
        var minutes = Rows(row => (times[row].Second + 30) / 60);
        if (times.Take(100).Select(time => time.Second).Distinct().Count() > 1.5 * minutes.Take(100).Distinct().Count())
        {
            throw new BadInputException(
                table.At(0), "The stamps are less than a minute apart. Average the values to steps of 1 to 60 minutes.");
        }

        days ??= CountDays(minutes);
        short? Offset(int row) => areRanges && !times[row].IsRange ? null : times[row].UtcOffsetMinutes;
        var items = Rows(row => Sample(row, days[row], minutes[row]) with { UtcOffsetMinutes = Offset(row) });
        var hasMidnightEnd = times.Any(time => time.Second == 86_400) && !times.Any(time => time.Second == 0);
        var label = columns.LabelOf(column) ?? (hasMidnightEnd ? StampLabel.End : null);
        return new(items, calendar) { AreIntervals = areRanges || hasEndColumn, Label = label };
    }

    private Samples ByHour(int[]? days, SeriesCalendar calendar, double[] hours, double[]? periods)
    {
        var minutes = Numbers(Role.Minute);
        if (minutes is null && hours.Max() is >= 2300 and <= 2400 && hours.All(clock => clock >= 0 && clock % 100 < 60))
        {
            // A clock without its colon, as in 1345.
            return ByClock(
                days,
                calendar,
                Rows(row => new WrittenTime(60 * (((int)hours[row] / 100 * 60) + ((int)hours[row] % 100)))),
                columns[Role.Hour]);
        }

        var countsFromOne = hours.Min() == 1 && hours.Max() >= 24 && hours.All(double.IsInteger);
        if (minutes is null && periods is not null && periods.Min() == 1 && periods.Max() is > 1 and <= 12 and var perHour)
        {
            return ByNumber(
                days, calendar, Rows(row => ((hours[row] - (countsFromOne ? 1 : 0)) * perHour) + periods[row]), (int)(60 / perHour));
        }

        if (countsFromOne && (minutes is null || minutes.Distinct().Count() == 1))
        {
            return ByNumber(days, calendar, hours, 60);
        }

        var seconds = Rows(row => ((hours[row] - (countsFromOne ? 1 : 0)) * 3600) + (60 * (minutes?[row] ?? 0)));
        return Array.FindIndex(seconds, second => second is < 0 or > 86_400) is >= 0 and var bad
            ? throw new BadInputException(
                table.At(bad),
                $"{Wording.Quote(table.Cell(bad, columns[Role.Hour]))} is not an hour of the day. Write 0 to 23, 1 to 24, or 13:45.")
            : ByClock(days, calendar, Rows(row => new WrittenTime((int)Math.Round(seconds[row]))), columns[Role.Hour]);
    }

    private Samples ByNumber(int[]? days, SeriesCalendar calendar, double[] numbers, int? stepMinutes)
    {
        var first = numbers.Contains(0) ? 0 : 1;
        var fromZero = Rows(row => (int)Math.Clamp(numbers[row], -1, 10_000) - first);
        days ??= CountDays(fromZero);
        var starts = NumberedIntervals.Starts(days, fromZero, stepMinutes, table.At);
        return new(Rows(row => Sample(row, days[row], starts[row])), calendar) { AreIntervals = true };
    }

    /// <summary>With no times, the rows are taken in their order.</summary>
    private Samples ByPosition(int[]? days, SeriesCalendar calendar)
    {
        if (days is not null)
        {
            var (seen, isFalling) = (new Dictionary<int, int>(), days[0] > days[^1]);
            return isFalling && days.Distinct().Count() < days.Length
                ? throw new BadInputException(
                    table.At(0), "The dates fall and there are no times, so the order within a day is unknown. Add a column of times.")
                : ByNumber(days, calendar, Rows(row => (double)(seen[days[row]] = seen.GetValueOrDefault(days[row]) + 1)), source.StepMinutes);
        }

        // A blank line is a spacer or a missing value; whichever gives whole days is meant.
        var lines = table.At(table.RowCount - 1).Line - table.At(0).Line + 1;
        bool AreWholeDays(int count) =>
            source.StepMinutes is { } minutes
                ? (long)count * minutes % DaySeries.MinutesPerDay == 0
                : count is 24 or HoursInCommonYear or HoursInLeapYear;
        var blanksAreMissing = !AreWholeDays(table.RowCount) && AreWholeDays(lines);
        if (!AreWholeDays(table.RowCount) && !blanksAreMissing)
        {
            RefuseUnclearPositions(hasBlanks: lines > table.RowCount);
        }

        long Position(int row) => blanksAreMissing ? table.At(row).Line - table.At(0).Line : row;
        var step = source.StepMinutes ?? 60;
        return new(Rows(row => Sample(row, Samples.FirstUndatedDay, Position(row) * step)), calendar) { AreIntervals = true };
    }

    private void RefuseUnclearPositions(bool hasBlanks)
    {
        if (source.StepMinutes is null)
        {
            throw new BadInputException(
                new(table.Path),
                Invariant($"The file has {table.RowCount:N0} values and no time stamps. ")
                + Invariant($"Set {source.Setting("step_minutes")} to the minutes between values."));
        }

        if (hasBlanks)
        {
            throw new BadInputException(
                table.At(Enumerable.Range(1, table.RowCount - 1).First(row => table.At(row).Line > table.At(row - 1).Line + 1)),
                "The blank line above this one may be a missing value, which would move all later ones. Remove it, or write NA on it.");
        }
    }

    /// <summary>With no dates, a new day begins wherever the time of day starts again.</summary>
    private int[] CountDays(int[] times)
    {
        var (day, isOneDay) = (Samples.FirstUndatedDay, times.Distinct().Count() == times.Length);
        return Rows(row => day += !isOneDay && row > 0 && times[row] < times[row - 1] / 2 ? 1 : 0);
    }

    private Sample Sample(int row, int day, long minute) =>
        new(((long)day * DaySeries.MinutesPerDay) + minute, null, double.NaN, table.At(row).Line);
}
