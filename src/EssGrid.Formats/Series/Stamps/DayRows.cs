using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>Reads a table with one row a day and a column for each interval, headed by its time or its number.</summary>
internal static partial class DayRows
{
    /// <summary>The interval columns; none unless there are enough for a day.</summary>
    public static int[] Columns(Table table, StampColumns stamps)
    {
        int[] Where(Func<string, bool> test) =>
            [.. Enumerable.Range(0, table.Headers.Length).Where(column => !stamps.Holds(column) && test(table.Headers[column]))];
        return Where(header => TimeIn(header) is not null) is { Length: >= 24 } timed ? timed
            : Where(header => NumberIn(header) is not null) is { Length: >= 24 } numbered && NumberIn(table.Headers[numbered[0]]) <= 1
                ? numbered
            : [];
    }

    public static Samples Read(Table table, int[] columns, StampReader stamps, SeriesSource source)
    {
        var (dated, calendar) = stamps.ReadDays();
        var days = dated ?? [.. Enumerable.Range(Samples.FirstUndatedDay, table.RowCount)];
        var values = ValueColumns.Readings(table, columns);

        // The spare columns that a 25-hour day needs are empty on all other days.
        var cells = Enumerable.Range(0, table.RowCount).OrderBy(row => days[row])
            .SelectMany(row => Enumerable.Range(0, columns.Length).Select(slot => (Row: row, Slot: slot)))
            .Where(cell => !double.IsNaN(values[cell.Slot][cell.Row])).ToArray();
        var headers = columns.Select(column => table.Headers[column]).ToArray();
        Sample[] At(Func<int, int> minute) =>
            [.. cells.Select(
                (cell, i) =>
                    new Sample(
                        ((long)days[cell.Row] * DaySeries.MinutesPerDay) + minute(i),
                        null,
                        values[cell.Slot][cell.Row],
                        table.At(cell.Row).Line))];

        if (TimeIn(headers[0]) is null)
        {
            var numbers = headers.Select(header => NumberIn(header)!.Value - NumberIn(headers[0])!.Value).ToArray();
            var starts = cells.Length == 0 ? [] : NumberedIntervals.Starts(
                [.. cells.Select(cell => days[cell.Row])], [.. cells.Select(cell => numbers[cell.Slot])], source.StepMinutes, i =>
                    table.At(cells[i].Row));
            return new(At(i => starts[i]), calendar) { AreIntervals = true };
        }

        var times = headers.Select(header => TimeIn(header)!.Value).ToArray();
        var areRanges = StampReader.AreRanges(times);
        var minutes = times.Select((time, slot) => slot > 0 && time.Second == 0 ? DaySeries.MinutesPerDay : (time.Second + 30) / 60).ToArray();
        return new(At(i => minutes[cells[i].Slot]), calendar)
        {
            AreIntervals = areRanges,
            Label = minutes[0] > 0 && minutes[^1] == DaySeries.MinutesPerDay ? StampLabel.End : StampLabel.Start,
        };
    }

    private static WrittenTime? TimeIn(string header) =>
        (Clock().Match(header) is { Success: true } match
            ? StampText.TryParse(match.Groups[1].ValueSpan.Trim(), out var date, out var time)
            : HourRange.TryParse(header, out date, out time)) && date is null
            ? time
            : null;

    private static int? NumberIn(string header) =>
        Numbered().Match(header) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@"^\D*([0-9]{1,2}(?::[0-9]{2}|\s*[AP]M)[^(\[]*)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^(?:h|he|hh|hr|hour|hour ending|p|sp|period|interval|int|q|t|value|kwh?|stunde|hora)?[ _.-]*([0-9]{1,4})\s*(?:[ab]|h|[(\[].*)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numbered();
}
