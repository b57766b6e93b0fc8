using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>Tells the rows of data below a header from the totals and notes at the end, and from the titles of later blocks.</summary>
/// <param name="header">-1 where there is none.</param>
internal sealed partial class TableBody(CellGrid cells, int header, int first, int[] valueColumns)
{
    private const int MostFooterRows = 40;

    /// <summary>The first column of dates or times, or -1.</summary>
    private readonly int _stamps =
        first < cells.RowCount ? valueColumns.FirstOrDefault(column => TableLayout.LooksLikeStamp(cells.Cell(first, column)), -1) : -1;

    public int[] Rows(Diagnostics diagnostics)
    {
        var end = End(diagnostics);
        var rows = new List<int>(Math.Max(end - first, 0));
        for (var row = first; row < end; row++)
        {
            if (Repeats(row, header))
            {
                while (rows.Count > 1 && IsBetweenBlocks(rows[^1]))
                {
                    rows.RemoveAt(rows.Count - 1);
                }

                row += row + 1 < end && first > header + 1 && Repeats(row + 1, header + 1) ? 1 : 0;
            }
            else if (!IsLoneTitle(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <summary>Exports that come in blocks, or were joined end to end, repeat their header.</summary>
    private bool Repeats(int row, int earlier) =>
        header >= 0 && cells.Cell(row, 0).SequenceEqual(cells.Cell(earlier, 0)) && cells.Texts(row).SequenceEqual(cells.Texts(earlier));

    /// <summary>Whether a row above a repeated header closes the last block or heads the next.</summary>
    private bool IsBetweenBlocks(int row) =>
        IsTotal(row)
        || (_stamps >= 0 ? !TableLayout.LooksLikeValue(cells.Cell(row, _stamps)) : IsNote(row))
        || (!TableLayout.LooksLikeValue(cells.Cell(row, 0)) && !cells.Cell(row, 0).IsEmpty && cells.Width(row) < cells.Width(first)
            && Enumerable.Range(0, header).Any(title => cells.Cell(title, 0).SequenceEqual(cells.Cell(row, 0))));

    /// <summary>Words alone in a row of a dated table. Were they a damaged row, its time would be missed.</summary>
    private bool IsLoneTitle(int row) =>
        _stamps >= 0 && cells.Width(row) == 1 && cells.Width(first) > 1 && cells.Cell(row, 0) is var text
        && char.IsLetter(text[0]) && !text.Contains(cells.Delimiter) && !TableLayout.LooksLikeValue(text);

    private int End(Diagnostics diagnostics)
    {
        var end = cells.RowCount;
        var notes = new List<int>();
        while (end > first + 1 && cells.RowCount - end < MostFooterRows && (IsTotal(end - 1) || IsNote(end - 1)))
        {
            if (!IsTotal(--end))
            {
                notes.Insert(0, end);
            }
        }

        // A legend, and what follows it, is plainly no data.
        foreach (var row in notes.TakeWhile(row => !ExplainsColumn(row)))
        {
            diagnostics.Warn(
                new(cells.Path, cells.Line(row)),
                $"The row {Wording.Quote(string.Join(' ', cells.Texts(row)).Trim())} is taken as a note or a total below the table.");
        }

        return end;
    }

    private bool ExplainsColumn(int row) =>
        header >= 0 && cells.Texts(header).Any(name => cells.Cell(row, 0).StartsWith($"{name}:", StringComparison.Ordinal));

    private bool IsTotal(int row)
    {
        var texts = cells.Texts(row);
        var column = Array.FindIndex(texts, text => text.Length > 0);
        return TotalLabel().Match(texts[column]) is { Success: true } total
            && (total.Length == texts[column].Length || valueColumns.Contains(column));
    }

    private bool IsNote(int row)
    {
        var texts = cells.Texts(row);
        var startsWithStamps = valueColumns.Contains(0) && NumberText.Classify(cells.Cell(first, 0)) == NumberForm.None;
        if (startsWithStamps && texts[0].Length == 0)
        {
            // A sum under a column of dates has no date, unlike the row above it.
            return !cells.Cell(row - 1, 0).IsEmpty;
        }

        if (ExplainsColumn(row))
        {
            return true;
        }

        return startsWithStamps
            ? !TableLayout.LooksLikeValue(texts[0]) && !texts.Any(text => NumberText.Classify(text) != NumberForm.None)
            : texts.Length < Math.Max(cells.Width(first), 2)
                && !texts.Any(text => TableLayout.LooksLikeValue(text) || NumberText.IsMissing(text))
                && (cells.Width(first) > 1 || texts[0].Contains(' '));
    }

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?total[es]?|sum(?:me|a)?|gesamt(?:summe)?|totaal|somme"
            + @"|average|avg|mean|mittelwert|max(?:imum)?|min(?:imum)?|合计|总计)\b:?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalLabel();
}
