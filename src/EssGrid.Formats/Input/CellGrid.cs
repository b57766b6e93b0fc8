using System.Collections;

namespace EssGrid.Formats.Input;

/// <summary>The cells of a file's non-blank rows, as slices of one string, before anything is known of headers.</summary>
/// <param name="starts">Where each cell starts, and one more entry. One character lies between a cell and the next.</param>
internal sealed class CellGrid(string path, string text, List<int> starts, List<CellGrid.Row> rows)
{
    public string Path => path;

    public int RowCount => rows.Count;

    /// <summary>Zero for a single column or a workbook.</summary>
    public char Delimiter { get; init; }

    public bool IsCodePage { get; init; }

    /// <summary>The cells that a workbook stores as numbers, whose decimal mark is therefore beyond doubt.</summary>
    public BitArray? StoredNumbers { get; init; }

    public int Line(int row) => rows[row].Line;

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Width(int row) => rows[row].Width;

    public bool IsStoredNumber(int row, int column) =>
        StoredNumbers is not null && column < Width(row) && StoredNumbers[rows[row].FirstCell + column];

    /// <summary>A cell without its quotes and outer spaces; empty beyond the end of a short row.</summary>
    public ReadOnlySpan<char> Cell(int row, int column)
    {
        var (firstCell, width, _) = rows[row];
        return column < width ? Slice(text, starts[firstCell + column], starts[firstCell + column + 1] - 1) : [];
    }

    public string[] Texts(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => Cell(row, column).ToString())];

    public static ReadOnlySpan<char> Slice(string text, int start, int end)
    {
        var cell = text.AsSpan(start, end - start).Trim();
        if (cell is not (['"', .., '"'] or ['=', '"', .., '"']))
        {
            return cell;
        }

        cell = cell[(cell.IndexOf('"') + 1)..^1].Trim();
        return cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
    }

    internal readonly record struct Row(int FirstCell, int Width, int Line);
}
