using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>Where a table lies among the titles, notes and totals of its file.</summary>
/// <param name="Headers">Empty where the table has none.</param>
/// <param name="End">One past the last row of data.</param>
internal sealed partial record TableLayout(ImmutableArray<string> Headers, int HeaderRow, int FirstRow, int End)
{
    private const int MostTitleRows = 200;
    private const int MostFooterRows = 20;
    private const int SampleRows = 101;

    public static TableLayout Find(CellGrid cells, ImmutableArray<string> expectedHeaders, Diagnostics diagnostics)
    {
        var named = RowWithHeaders(cells, expectedHeaders);
        var valueColumns = ValueColumns(cells, named + 1);
        var header = named >= 0 ? named : HeaderAboveValues(cells, valueColumns);
        var headers = header < 0 ? [] : cells.Texts(header);
        var first = header + 1;
        if (header >= 0 && first < cells.RowCount && IsUnitsRow(cells, first))
        {
            var units = cells.Texts(first++);
            headers = [.. headers.Select(
                (name, column) =>
                    units.ElementAtOrDefault(column) is { } unit && !NumberText.IsMissing(unit)
                        ? $"{name} ({unit.Trim('(', ')', '[', ']')})"
                        : name)];
        }

        return new([.. headers], header, first, EndOfData(cells, first, valueColumns, diagnostics));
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
    private static int HeaderAboveValues(CellGrid cells, int[] valueColumns)
    {
        var (best, most) = (valueColumns.Length == 0 ? 0 : -1, 1);
        for (var row = 0; row < Math.Min(cells.RowCount, MostTitleRows); row++)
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
            if (filled >= most && !isFaultyData && !(best == row - 1 && best >= 0 && IsUnitsRow(cells, row)))
            {
                (best, most) = (row, filled);
            }
        }

        return best;
    }

    private static bool IsUnitsRow(CellGrid cells, int row)
    {
        // Dashes alone say "no unit" only above names or dates. Above numbers they are missing values.
        var texts = cells.Texts(row);
        var isAboveLabels = row + 1 < cells.RowCount && cells.Cell(row + 1, 0) is var below && !NumberText.IsMissing(below)
            && NumberText.Classify(below) == NumberForm.None;
        return (isAboveLabels || texts.Any(cell => Unit().IsMatch(cell)))
            && texts.All(cell => NumberText.IsMissing(cell) || Unit().IsMatch(cell) || StampPattern().IsMatch(cell));
    }

    private static int EndOfData(CellGrid cells, int first, int[] valueColumns, Diagnostics diagnostics)
    {
        var end = cells.RowCount;
        var notes = new List<int>();
        while (end > first + 1 && cells.RowCount - end < MostFooterRows)
        {
            var texts = cells.Texts(end - 1);
            var column = Array.FindIndex(texts, text => text.Length > 0);
            var total = TotalLabel().Match(texts[column]);
            if (!total.Success || (total.Length < texts[column].Length && !valueColumns.Contains(column)))
            {
                if (!IsNote(cells, end - 1, first, valueColumns))
                {
                    break;
                }

                notes.Insert(0, end - 1);
            }

            end--;
        }

        foreach (var row in notes)
        {
            diagnostics.Warn(
                new(cells.Path, cells.Line(row)),
                $"The row {Wording.Quote(string.Join(' ', cells.Texts(row)).Trim())} is taken as a note or a total below the table.");
        }

        return end;
    }

    private static bool IsNote(CellGrid cells, int row, int first, int[] valueColumns)
    {
        var texts = cells.Texts(row);
        var startsWithStamps = valueColumns.Contains(0) && NumberText.Classify(cells.Cell(first, 0)) == NumberForm.None;
        if (startsWithStamps && texts[0].Length == 0)
        {
            // A sum under a column of dates has no date, unlike the row above it.
            return !cells.Cell(row - 1, 0).IsEmpty;
        }

        return startsWithStamps
            ? !LooksLikeValue(texts[0]) && !texts.Any(text => NumberText.Classify(text) != NumberForm.None)
            : texts.Length < Math.Max(cells.Width(first), 2) && !texts.Any(text => LooksLikeValue(text) || NumberText.IsMissing(text))
                && (cells.Width(first) > 1 || texts[0].Contains(' '));
    }

    [GeneratedRegex(
        @"^(?>[\d\s\p{P}+年月日时時分]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
            + @"|uary|ruary|ch|il|ust|t?ember|ober|mon|tue|wed|thu|fri|sat|sun|s?day|nesday|rsday|urday"
            + @"|[ap]\.?m|utc|gmt|dst|[cemp][sd]t|[cew]es?t|bst|to|st|nd|rd|th|[etyzh])+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DateLike();

    [GeneratedRegex(
        @"^[(\[]?(?:[kMG]?(?:Wh?|VArh?|VA)|W/m\^?[2²]|m/s|km/h|°?[CF]|%|p\.?u\.?|\S{1,3}/[kM]Wh)[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"^[(\[]?(?:units?|utc|[dmyhs]{1,4}(?:[-/.: ][dmyhs]{1,4})*)[)\]]?:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StampPattern();

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?total[es]?|sum(?:me|a)?|gesamt(?:summe)?|totaal|somme"
            + @"|average|avg|mean|mittelwert|max(?:imum)?|min(?:imum)?|合计|总计)\b:?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalLabel();
}
