using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>The rows of a table that has one for each time and register, or for each time and meter.</summary>
/// <param name="Columns">Those that say which register a row is of.</param>
/// <param name="Rows">By the register's name.</param>
internal sealed partial record RegisterRows(int[] Columns, ILookup<string, int> Rows)
{
    private const int MostRegisters = 1000;

    /// <summary>Null unless times repeat, and a column tells their rows apart, or all columns of names do together.</summary>
    public static RegisterRows? Find(Table table, StampColumns stamps, Func<int, long> timeOf)
    {
        var rows = Enumerable.Range(0, table.RowCount);
        if (rows.Skip(1).All(row => timeOf(row) > timeOf(row - 1)) || rows.DistinctBy(timeOf).Count() > 0.8 * table.RowCount)
        {
            return null;
        }

        RegisterRows By(params int[] columns) =>
            new(columns, rows.ToLookup(row => string.Join(' ', columns.Select(column => table.Text(row, column)))));

        // Each register repeats the hour in which the clock goes back.
        bool TellsApart(RegisterRows registers) =>
            registers.Rows.Sum(register => register.DistinctBy(timeOf).Count()) > 0.95 * table.RowCount;
        var candidates = Enumerable.Range(0, table.Headers.Length)
            .Where(column => NamesAnId(table.Headers[column]) || (!stamps.Holds(column) && HoldsWords(table, column)))
            .Select(column => By(column))
            .Where(registers => registers.Rows.Count is > 1 and <= MostRegisters && 2 * registers.Rows.Count <= table.RowCount)
            .OrderBy(registers => registers.Rows.Any(register => SeriesUnit.Named(register.Key) is not null))
            .ToList();
        return candidates.Append(By([.. candidates.SelectMany(registers => registers.Columns)])).FirstOrDefault(TellsApart);
    }

    /// <summary>Whether a number under this header is a name.</summary>
    public static bool NamesAnId(string header) => IdHeader().IsMatch(header);

    /// <summary>The sum of the registers that are named.</summary>
    /// <param name="series">The series of a name and its rows.</param>
    public FileSeries Pick(
        Table table, ImmutableArray<string> wanted, Func<string, IEnumerable<int>, FileSeries> series, SeriesSource source)
    {
        var what = $"series, told apart by {string.Join(" and ", Columns.Select(table.Label))}";
        return Channels.Pick([.. Rows.Select(rows => series(rows.Key, rows))], wanted, what, source);
    }

    private static bool HoldsWords(Table table, int column) =>
        StampColumns.Sample(table, column) is [_, ..] cells && cells.All(cell => NumberText.Classify(cell) == NumberForm.None);

    [GeneratedRegex(
        @"^(?:\w+[ _]id|id|(?:meter|channel|register|station|site|account)(?:[ _]?(?:id|no\.?|number))?"
            + @"|ean(?:[ _-]?code)?|nmi|mpan|obis|zone|node)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IdHeader();
}
