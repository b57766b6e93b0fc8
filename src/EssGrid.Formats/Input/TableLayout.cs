using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>Where a table lies among the titles, notes and totals of its file.</summary>
/// <param name="Headers">Empty where the table has none.</param>
/// <param name="Rows">The rows of data.</param>
internal sealed partial record TableLayout(ImmutableArray<string> Headers, int HeaderRow, int[] Rows)
{
    private const int MostTitleRows = 200;
    private const int SampleRows = 101;

    public static TableLayout Find(CellGrid cells, ImmutableArray<string> expectedHeaders, Diagnostics diagnostics)
    {
        var named = RowWithHeaders(cells, expectedHeaders);
        var top = named >= 0 ? named + 1 : TopOfDatedTable(cells);
        var valueColumns = ValueColumns(cells, top);
        var header = named >= 0 ? named : HeaderAboveValues(cells, top, valueColumns);
        var headers = header < 0 ? [] : cells.Texts(header);
        var first = header + 1;
        if (header >= 0 && first < cells.RowCount && UnitsRow.IsAt(cells, first, valueColumns, rowsAreNamed: named >= 0))
        {
            valueColumns = ValueColumns(cells, first + 1);
            headers = UnitsRow.Join(headers, cells.Texts(first++), valueColumns);
        }

        return new([.. headers], header, new TableBody(cells, header, first, valueColumns).Rows(diagnostics));
    }

    /// <summary>The first row with the most of some headers, or -1 if none has more than half of them.</summary>
    public static int RowWithHeaders(CellGrid cells, ImmutableArray<string> headers)
    {
        var keys = headers.Select(header => HeaderName.Key(header)).ToHashSet();
        var (best, most) = (-1, keys.Count / 2);
        for (var row = 0; row < Math.Min(cells.RowCount, MostTitleRows) && most < keys.Count; row++)
        {
            if (cells.Texts(row).Select(cell => HeaderName.Key(cell)).Intersect(keys).Count() is var count && count > most)
            {
                (best, most) = (row, count);
            }
        }

        return best;
    }

    /// <summary>A number, a date or a time, as opposed to a name.</summary>
    public static bool LooksLikeValue(ReadOnlySpan<char> cell) =>
        cell.Length <= 100 && cell.ContainsAnyInRange('0', '9') && (DateLike().IsMatch(cell) || NumberText.Classify(cell) != NumberForm.None);

    /// <summary>A date or a time, as opposed to a name or a number.</summary>
    public static bool LooksLikeStamp(ReadOnlySpan<char> cell) => LooksLikeValue(cell) && NumberText.Classify(cell) == NumberForm.None;

    /// <summary>
    /// Weather services put a small table of plain numbers, such as the site's position, above the dated one. Gives the header of
    /// the dated table in such a file, and else 0.
    /// </summary>
    private static int TopOfDatedTable(CellGrid cells)
    {
        bool HasNumber(int row) => cells.Texts(row).Any(cell => NumberText.Classify(cell) != NumberForm.None);
        var rows = Enumerable.Range(0, Math.Min(cells.RowCount, MostTitleRows));
        var dated = rows.FirstOrDefault(row => LooksLikeStamp(cells.Cell(row, 0)) && HasNumber(row));
        var lastNumbers = rows.Take(dated).LastOrDefault(HasNumber, -1);
        var isBelowNames = lastNumbers >= 0 && lastNumbers + 1 < dated && cells.Width(dated - 1) > 1;
        return isBelowNames && 2 * dated < cells.RowCount && LooksLikeStamp(cells.Cell(cells.RowCount / 2, 0)) ? lastNumbers + 1 : 0;
    }

    /// <summary>The columns that mostly hold numbers, dates or times, judged by rows from all over the file.</summary>
    private static int[] ValueColumns(CellGrid cells, int first)
    {
        var count = cells.RowCount - first;
        var sample = Enumerable.Range(0, Math.Min(count, SampleRows))
            .Select(i => first + (int)((long)i * count / Math.Min(count, SampleRows))).ToArray();
        return
        [
            .. Enumerable.Range(0, sample.Select(cells.Width).DefaultIfEmpty().Max()).Where(column =>
                sample.Count(row => LooksLikeValue(cells.Cell(row, column))) is > 0 and var values
                && 2 * values >= sample.Count(row => !NumberText.IsMissing(cells.Cell(row, column)))),
        ];
    }

    /// <summary>Of the rows above the first row of values, the last with the most names over the columns of values.</summary>
    private static int HeaderAboveValues(CellGrid cells, int top, int[] valueColumns)
    {
        var (best, most) = (valueColumns.Length == 0 ? 0 : -1, 1);
        for (var row = top; row < Math.Min(cells.RowCount, MostTitleRows); row++)
        {
            var values = valueColumns.Count(column => LooksLikeValue(cells.Cell(row, column)));
            var names = valueColumns.Count(column => !NumberText.IsMissing(cells.Cell(row, column))) - values;
            if (names == 0 && values >= Math.Min(2, valueColumns.Length))
            {
                break;
            }

            // A header may be mostly numbers or times, as where each interval of a day has a column.
            var filled = names == 0 ? 0 : names + values;
            var isFaultyData = best >= 0 && filled > 1 && LooksLikeValue(cells.Cell(row, valueColumns[0]));
            if (filled >= most && !isFaultyData && !(best == row - 1 && best >= 0 && AreUnitsOf(cells, best, valueColumns)))
            {
                (best, most) = (row, filled);
            }
        }

        return best;
    }

    /// <summary>A header such as <c>time,kW</c> has a unit in it too, but the title above it leaves columns without a name.</summary>
    private static bool AreUnitsOf(CellGrid cells, int header, int[] valueColumns) =>
        cells.Width(header) >= cells.Width(header + 1) && UnitsRow.IsAt(cells, header + 1, valueColumns, rowsAreNamed: false);

    [GeneratedRegex(
        @"^(?>[\d\s\p{P}+年月日时時分]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
            + @"|uary|ruary|ch|il|ust|t?ember|ober|mon|tue|wed|thu|fri|sat|sun|s?day|nesday|rsday|urday"
            + @"|[ap]\.?m|utc|gmt|dst|[cemp][sd]t|[cew]es?t|bst|klo?|uhr|to|st|nd|rd|th|[etyzh])+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DateLike();
}
