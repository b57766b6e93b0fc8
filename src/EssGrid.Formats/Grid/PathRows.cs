using System.Globalization;
using System.Text;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>Which row of a paths file holds each hour of each path, whatever the order of the rows.</summary>
internal sealed class PathRows
{
    private const string UnequalPeriods = $"Periods of different lengths need a column '{PathsFile.PeriodWeight}'.";

    private static readonly string[] Seasons = ["spring", "summer", "fall", "autumn", "winter"];

    private readonly Table _table;
    private readonly int _firstHour;

    /// <summary>The hour of a path at which each period starts, and then the hours of a path.</summary>
    private readonly int[] _starts;

    /// <summary>By path, period and hour; −1 where there is no such row.</summary>
    private readonly int[] _rows;

    private PathRows(Table table, ImmutableArray<string> paths, ImmutableArray<Period> periods, int firstHour)
    {
        (_table, _firstHour, Paths, Periods) = (table, firstHour, paths, periods);
        _starts = new int[periods.Length + 1];
        for (var period = 0; period < periods.Length; period++)
        {
            _starts[period + 1] = _starts[period] + periods[period].Hours;
        }

        _rows = new int[paths.Length * _starts[^1]];
        Array.Fill(_rows, -1);
    }

    public ImmutableArray<string> Paths { get; }

    public ImmutableArray<Period> Periods { get; }

    /// <summary>Whether every path has every hour of every period, once.</summary>
    public bool IsWhole { get; private set; }

    /// <returns>Null where the rows cannot be placed at all.</returns>
    public static PathRows? Arrange(Table table, Diagnostics diagnostics)
    {
        var paths = Labels(table, "scenario", diagnostics);
        var periods = Labels(table, "period", diagnostics);
        var hours = Hours(table, diagnostics);
        if (paths is null || periods is null || hours is null)
        {
            return null;
        }

        var (layout, firstHour) = Layout(paths, periods, hours, isWeighted: table.Find(PathsFile.PeriodWeight) >= 0);
        if (WhyTooLarge(paths.Names.Length, layout, table.RowCount) is { } fault)
        {
            diagnostics.Fault(new(table.Path), fault);
            return null;
        }

        var rows = new PathRows(table, paths.Names, layout, firstHour);
        var faultsBefore = diagnostics.Faults.Count;
        rows.Place(paths.OfRow, periods.OfRow, hours, diagnostics);
        rows.ReportGaps(diagnostics);
        rows.IsWhole = diagnostics.Faults.Count == faultsBefore;
        return rows;
    }

    /// <summary>The rows of one path, period after period.</summary>
    public ArraySegment<int> RowsOf(int path) => new(_rows, path * _starts[^1], _starts[^1]);

    /// <summary>The rows of one period, path after path.</summary>
    public IEnumerable<int> RowsOfPeriod(int period) =>
        Paths.SelectMany((_, path) => RowsOf(path).Slice(_starts[period], Periods[period].Hours));

    /// <summary>What most periods do is taken as meant, so that the odd one is blamed.</summary>
    /// <param name="isWeighted">
    /// Periods may differ in length only where the file weighs them, so that a period that was cut short does not pass for a short one.
    /// </param>
    private static (ImmutableArray<Period> Periods, int FirstHour) Layout(Labelling paths, Labelling periods, int[] hours, bool isWeighted)
    {
        var spans = new Dictionary<(int Path, int Period), (int First, int Last)>();
        foreach (var (row, hour) in hours.Index())
        {
            var owner = (paths.OfRow[row], periods.OfRow[row]);
            var (first, last) = spans.GetValueOrDefault(owner, (hour, hour));
            spans[owner] = (Math.Min(first, hour), Math.Max(last, hour));
        }

        var usual = Usual(spans.Values);
        var firstHour = Math.Min(usual.First, 1);
        var ofPeriod = isWeighted ? spans.ToLookup(span => span.Key.Period, span => span.Value) : null;
        int HoursOf(int period) => Math.Max(1, (ofPeriod is null ? usual : Usual(ofPeriod[period])).Last - firstHour + 1);
        return ([.. periods.Names.Select((name, period) => new Period(name, HoursOf(period)))], firstHour);
    }

    /// <summary>Null where the paths are within the limit, and the table has about the rows that they need.</summary>
    private static string? WhyTooLarge(int paths, ImmutableArray<Period> periods, int rows)
    {
        if (paths > MostPaths)
        {
            return Invariant($"The table has {paths:N0} scenarios; the limit is {MostPaths:N0}. Give fewer.");
        }

        var needed = paths * periods.Sum(period => (double)period.Hours);
        return needed > (2.0 * rows) + MostHours
            ? Invariant($"{paths:N0} scenarios of {periods.Length:N0} periods need {needed:N0} rows, and there are {rows:N0}. ")
                + $"Give every scenario the same periods, and count the hours of each period from 0. {UnequalPeriods}"
            : null;
    }

    private static (int First, int Last) Usual(IEnumerable<(int First, int Last)> spans) =>
        spans.CountBy(span => span).MaxBy(span => (span.Value, span.Key.Last - span.Key.First)).Key;

    private static Labelling? Labels(Table table, string header, Diagnostics diagnostics)
    {
        if (table.Require(header) is not (>= 0 and var column))
        {
            return null;
        }

        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var lookup = seen.GetAlternateLookup<ReadOnlySpan<char>>();
        var ofRow = new int[table.RowCount];
        using var faults = new LimitedFaults(diagnostics, table.Path, $"rows have no {header}");
        for (var row = 0; row < ofRow.Length; row++)
        {
            var cell = table.Cell(row, column);
            cell = cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
            cell = Ascii.IsValid(cell) || cell.ContainsAny('\ufffe', '\uffff') ? cell : cell.ToString().Normalize();
            if (cell.IsEmpty)
            {
                faults.Add(table.At(row).Line, $"The {header} is empty. Write it on every row.");
            }
            else if (!lookup.TryGetValue(cell, out ofRow[row]))
            {
                lookup[cell] = ofRow[row] = seen.Count;
            }
        }

        var names = InOrder([.. seen.OrderBy(name => name.Value).Select(name => name.Key)]);
        var positions = names.Index().OrderBy(name => seen[name.Item]).Select(name => name.Index).ToArray();
        return faults.Count > 0 ? null : new(names, [.. ofRow.Select(index => positions[index])]);
    }

    /// <summary>Numbers and seasons have an order of their own; other names keep the order in which they first appear.</summary>
    private static ImmutableArray<string> InOrder(ImmutableArray<string> names) =>
        names.All(name => Rank(name) is not null) ? [.. names.OrderBy(Rank)] : names;

    private static double? Rank(string name)
    {
        if (double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return Array.IndexOf(Seasons, name.ToLowerInvariant()) is >= 0 and var season ? season : null;
    }

    private static int[]? Hours(Table table, Diagnostics diagnostics)
    {
        if (table.Require("hour") is not (>= 0 and var column) || table.Numbers(column) is not { } hours)
        {
            return null;
        }

        using var faults = new LimitedFaults(diagnostics, table.Path, "hours are not whole numbers in range");
        foreach (var (row, hour) in hours.Index().Where(each => !double.IsInteger(each.Item) || each.Item is < 0 or > MostHours))
        {
            faults.Add(
                table.At(row).Line, Invariant($"The hour is {hour}. Count the whole hours of each period from 0 or 1, up to {MostHours}."));
        }

        return faults.Count > 0 ? null : [.. hours.Select(hour => (int)hour)];
    }

    private void Place(int[] paths, int[] periods, int[] hours, Diagnostics diagnostics)
    {
        using var faults = new LimitedFaults(diagnostics, _table.Path, "rows are repeated or lie outside their period");
        for (var row = 0; row < hours.Length; row++)
        {
            var hour = hours[row] - _firstHour;
            var slot = (paths[row] * _starts[^1]) + _starts[periods[row]] + hour;
            if (hour < 0 || hour >= Periods[periods[row]].Hours)
            {
                faults.Add(_table.At(row).Line, $"{Name(paths[row], periods[row])} has an hour {hours[row]}. {Rule(periods[row])}");
            }
            else if (_rows[slot] >= 0)
            {
                faults.Add(
                    _table.At(row).Line,
                    $"{Name(paths[row], periods[row])} has hour {hours[row]} twice, first on line {_table.At(_rows[slot]).Line}. Keep one.");
            }
            else
            {
                _rows[slot] = row;
            }
        }
    }

    private void ReportGaps(Diagnostics diagnostics)
    {
        using var faults = new LimitedFaults(diagnostics, _table.Path, "periods lack hours");
        for (var path = 0; path < Paths.Length; path++)
        {
            var own = RowsOf(path);
            for (var period = 0; period < Periods.Length; period++)
            {
                var rows = own.AsSpan(_starts[period], Periods[period].Hours);
                if (rows.IndexOf(-1) is >= 0 and var gap)
                {
                    var count = rows.Count(-1);
                    var more = count > 1 ? $" and {count - 1} more" : "";
                    var lacks = count == rows.Length ? "has no rows" : $"lacks hour {gap + _firstHour}{more}";
                    var near = own.Take(_starts[period] + gap).LastOrDefault(row => row >= 0, own.FirstOrDefault(row => row >= 0));
                    faults.Add(_table.At(near).Line, $"{Name(path, period)} {lacks}. {Rule(period)}");
                }
            }
        }
    }

    private string Rule(int period) =>
        $"Give every scenario the same periods, this one with the hours {_firstHour} to {_firstHour + Periods[period].Hours - 1}."
        + (Profiles.IndexOf(_table.Headers, PathsFile.PeriodWeight) < 0 ? $" {UnequalPeriods}" : "");

    private string Name(int path, int period) => $"Scenario {Wording.Quote(Paths[path])}, period {Wording.Quote(Periods[period].Name)}";

    /// <param name="OfRow">Each row's index into the names.</param>
    private sealed record Labelling(ImmutableArray<string> Names, int[] OfRow);
}
