using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>Which columns of a table say when. Dates and clock times are known by their cells, bare numbers by their header.</summary>
internal sealed partial class StampColumns
{
    private readonly Table _table;
    private readonly bool[] _areHourRanges;
    private readonly Role[] _roles;

    public StampColumns(Table table)
    {
        _table = table;
        _areHourRanges = [.. Enumerable.Range(0, table.Headers.Length).Select(column => HourRange.Fills(Sample(table, column)))];
        _roles = [.. Enumerable.Range(0, table.Headers.Length).Select(RoleOf)];
    }

    public enum Role
    {
        None,
        DateAndTime,
        Date,
        Time,
        Year,
        Month,
        Day,
        Hour,
        Minute,

        /// <summary>The number of an interval within its day or hour.</summary>
        Period,

        /// <summary>Numbers that are neither values nor needed: a row count, a weekday, seconds.</summary>
        Index,
    }

    public bool Holds(int column) => _roles[column] != Role.None;

    /// <summary>The column for a role, or -1. Of several, one that starts the interval on the local clock is best.</summary>
    public int this[Role role] =>
        Enumerable.Range(0, _roles.Length).Where(column => _roles[column] == role)
            .OrderBy(column => role == Role.DateAndTime && IsConstant(column))
            .ThenBy(IsUtc)
            .ThenBy(column => !Words(column).Contains("local", StringComparison.Ordinal))
            .ThenBy(column => LabelOf(column) == StampLabel.End)
            .FirstOrDefault(-1);

    public StampLabel? LabelOf(int column) =>
        Ending().IsMatch(Words(column)) ? StampLabel.End : Starting().IsMatch(Words(column)) ? StampLabel.Start : null;

    /// <summary>The columns from which the dates and times are read.</summary>
    public int[] InUse() =>
        this[Role.DateAndTime] is >= 0 and var stamps
            ? [stamps]
            : [.. new[] { Role.Date, Role.Time, Role.Hour }.Select(role => this[role]).Where(column => column >= 0)];

    /// <summary>The order that a header such as <c>Date (MM/DD/YYYY)</c> spells out.</summary>
    public DateOrder? OrderOf(int column) =>
        HeaderName.Key(_table.Headers[column]) is var key && key.Contains("mmddyy", StringComparison.Ordinal) ? DateOrder.Mdy
        : key.Contains("ddmmyy", StringComparison.Ordinal) ? DateOrder.Dmy
        : null;

    /// <summary>Reads a cell of a date or time column, which may also be a spreadsheet's day number or Unix time.</summary>
    public bool TryParse(int column, ReadOnlySpan<char> cell, out WrittenDate? date, out WrittenTime? time)
    {
        if (_areHourRanges[column])
        {
            return HourRange.TryParse(cell, out date, out time);
        }

        if (StampText.TryParse(cell, out date, out time))
        {
            return true;
        }

        var number = NumberText.TryParse(cell, DecimalMark.Point, out var value) || NumberText.TryParse(cell, DecimalMark.Comma, out value)
            ? value
            : 0;
        (DateTime moment, short? offset) = number switch
        {
            >= 25_569 and < 73_051 => (DateTime.FromOADate(number).AddMilliseconds(500), (short?)null),
            >= 4e8 and < 4e9 => (DateTime.UnixEpoch.AddSeconds(number), (short)0),
            >= 4e11 and < 4e12 => (DateTime.UnixEpoch.AddMilliseconds(number), (short)0),
            _ => (DateTime.MinValue, null),
        };
        (date, time) = (new(moment.Year, moment.Month, moment.Day, IsOrdered: true), new((int)moment.TimeOfDay.TotalSeconds, offset));
        return moment != DateTime.MinValue;
    }

    /// <summary>Filled cells from the first rows and from all over a column.</summary>
    public static List<string> Sample(Table table, int column) =>
    [
        .. Enumerable.Range(0, Math.Min(table.RowCount, 30))
            .Concat(Enumerable.Range(0, 97).Select(i => (int)((long)i * table.RowCount / 97))).Distinct()
            .Select(row => table.Text(row, column)).Where(cell => !NumberText.IsMissing(cell)),
    ];

    private bool IsUtc(int column) => Utc().IsMatch(Words(column));

    private bool IsConstant(int column) => Sample(_table, column).Distinct().Count() == 1;

    private string Words(int column) => WordBreak().Replace(_table.Headers[column], " ").ToLowerInvariant().Trim();

    private Role RoleOf(int column)
    {
        var cells = Sample(_table, column);
        var name = Words(column);
        var namesTime = TimeName().IsMatch(name);
        var stamps = new List<(WrittenDate? Date, WrittenTime? Time)>();
        foreach (var cell in cells)
        {
            // A bare number is a date only under a header that says so.
            if ((namesTime || NumberText.Classify(cell) == NumberForm.None) && TryParse(column, cell, out var date, out var time))
            {
                stamps.Add((date, time));
            }
        }

        if (2 * stamps.Count > cells.Count)
        {
            return stamps.All(stamp => stamp.Date is null) ? Role.Time
                : stamps.Any(stamp => stamp.Time?.Second > 0) ? Role.DateAndTime
                : Role.Date;
        }

        var role = cells.Count == 0 ? Role.None : RoleOfName(name);
        return role == Role.Month || cells.Count(cell => NumberText.Classify(cell) != NumberForm.None) * 2 > cells.Count
            ? role == Role.None && name.Length == 0 && CountsRows(column) ? Role.Index : role
            : Role.None;
    }

    /// <summary>The unnamed row numbers that data-frame libraries write first.</summary>
    private bool CountsRows(int column) =>
        column == 0 && _table.Headers.Length > 1 && _table.Text(0, 0) is "0" or "1"
        && _table.Text(_table.RowCount - 1, 0) == (_table.RowCount - (_table.Text(0, 0) == "0" ? 1 : 0)).ToString(CultureInfo.InvariantCulture);

    private static Role RoleOfName(string name) => Remark().Replace(name, "").Trim() switch
    {
        "year" or "yr" or "yyyy" or "jahr" or "année" or "año" => Role.Year,
        "month" or "mo" or "mon" or "monat" or "mois" or "mes" => Role.Month,
        "day" or "dy" or "day of month" or "tag" or "jour" or "día" => Role.Day,
        "hour" or "hours" or "hr" or "h" or "he" or "hour of day" or "time" or "t" or "stunde" or "heure" or "hora" => Role.Hour,
        "minute" or "minutes" or "mi" => Role.Minute,
        "period" or "interval" or "slot" or "step" or "time step" or "timestep" or "quarter" or "half hour" or "periodo" => Role.Period,
        "second" or "index" or "id" or "no" or "nr" or "row" or "unnamed 0" or "weekday" or "day of week" or "day of year" or "doy"
            or "hour of year" =>
            Role.Index,
        _ => Role.None,
    };

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"\b(?:ending|beginning|starting|end|start|delivery|settlement|trading|local|utc|lst|number)\b")]
    private static partial Regex Remark();

    [GeneratedRegex(@"\b(?:date|time|datetime|timestamp|stamp|datum|zeit|zeitstempel|fecha|epoch|unix|ts)\b")]
    private static partial Regex TimeName();

    [GeneratedRegex(@"\b(?:end|ending|he|hourending|endtime|bis|ende|fin)\b|\bto$")]
    private static partial Regex Ending();

    [GeneratedRegex(@"\b(?:start|starting|begin|beginning|hb|starttime|from|von|beginn|début)\b")]
    private static partial Regex Starting();

    [GeneratedRegex(@"\b(?:utc|gmt)\b(?! \d)")]
    private static partial Regex Utc();
}
