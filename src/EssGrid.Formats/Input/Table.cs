using System.Text;

namespace EssGrid.Formats.Input;

/// <summary>
/// A user's table without its titles, blank rows and totals. Rows and columns count from 0; faults name the file's own lines.
/// </summary>
internal sealed class Table
{
    private readonly CellGrid _cells;
    private readonly int[] _rows;
    private readonly int _headerRow;
    private readonly Diagnostics _diagnostics;
    private readonly NumberColumns _numbers;

    public Table(CellGrid cells, TableLayout layout, TableOptions options, Diagnostics diagnostics)
    {
        _cells = cells;
        _headerRow = layout.HeaderRow;
        _rows = layout.Rows;
        _diagnostics = diagnostics;
        var width = HasHeader ? layout.Headers.Length : _rows.Take(100).Select(cells.Width).DefaultIfEmpty().Max();
        Headers = [.. Enumerable.Range(0, width).Select(column => layout.Headers.ElementAtOrDefault(column) ?? "")];
        _numbers = new(this, options, diagnostics);
    }

    public string Path => _cells.Path;

    /// <summary>One for each column, as written; empty where a column has none.</summary>
    public ImmutableArray<string> Headers { get; }

    public bool HasHeader => _headerRow >= 0;

    public int RowCount => _rows.Length;

    public Place HeaderPlace => new(Path, HasHeader ? _cells.Line(_headerRow) : 0);

    public CellGrid Cells => _cells;

    /// <summary>The cells of each row above the header.</summary>
    public IEnumerable<string[]> Titles => Enumerable.Range(0, Math.Max(_headerRow, 0)).Select(_cells.Texts);

    /// <summary>The text of each row below the data.</summary>
    public IEnumerable<string> Notes =>
        Enumerable.Range(_rows[^1] + 1, _cells.RowCount - _rows[^1] - 1).Select(row => string.Join(' ', _cells.Texts(row)));

    public Place At(int row) => new(Path, _cells.Line(_rows[row]));

    /// <summary>A cell without its quotes and outer spaces.</summary>
    public ReadOnlySpan<char> Cell(int row, int column) => _cells.Cell(_rows[row], column);

    /// <summary>A cell with each accent joined to its letter, which macOS stores apart.</summary>
    public string Text(int row, int column) =>
        Cell(row, column) is var cell && Ascii.IsValid(cell) || cell.Contains('\uFFFE') ? cell.ToString() : cell.ToString().Normalize();

    /// <summary>The column with a header, whatever its case, spacing and punctuation, or -1. Two such columns are a fault.</summary>
    public int Find(string header)
    {
        var key = HeaderName.Key(header);
        var found = Enumerable.Range(0, Headers.Length).Where(column => HeaderName.Key(Headers[column]) == key).ToList();
        if (found.Count > 1 && found.FindAll(column => Headers[column] == header) is [var exact])
        {
            return exact;
        }

        if (found.Count > 1)
        {
            _diagnostics.Fault(
                HeaderPlace,
                $"Columns {found[0] + 1} and {found[1] + 1} are both headed {Wording.Quote(header)}. Rename or remove one.");
        }

        return found.Count > 0 ? found[0] : -1;
    }

    /// <summary>As <see cref="Find"/>, with a fault where there is no such column.</summary>
    public int Require(string header)
    {
        var column = Find(header);
        if (column < 0)
        {
            var found = HasHeader ? $"The columns are {Wording.List(Headers)}." : "The table has no header row; add one.";
            _diagnostics.Fault(HeaderPlace, $"There is no column {Wording.Quote(header)}. {found}");
        }

        return column;
    }

    /// <summary>A column's numbers, or null after a fault for each cell that is none.</summary>
    /// <param name="allowMissing">Read an empty cell, <c>-</c>, <c>N/A</c> and the like as NaN.</param>
    public double[]? Numbers(int column, bool allowMissing = false) => _numbers.Read(column, allowMissing);

    /// <summary>A column as a message names it.</summary>
    public string Label(int column) => Headers[column].Length > 0 ? Wording.Quote(Headers[column]) : $"column {column + 1}";

    public bool IsStoredNumber(int row, int column) => _cells.IsStoredNumber(_rows[row], column);

    public static Table? From(CellGrid cells, TableOptions options, Diagnostics diagnostics)
    {
        var table = cells.RowCount == 0 ? null : new Table(cells, TableLayout.Find(cells, options.Headers, diagnostics), options, diagnostics);
        if (table is null || (table.RowCount == 0 && !options.AllowNoRows))
        {
            diagnostics.Fault(new(cells.Path), table is null ? "The file is empty." : "The table has a header and no rows.");
            return null;
        }

        return table.RowsFitHeader() ? table : null;
    }

    /// <summary>A row with too many cells has a delimiter inside a value, which shifts every later cell into the wrong column.</summary>
    private bool RowsFitHeader()
    {
        using var faults = new LimitedFaults(_diagnostics, Path, "rows have too many cells");
        foreach (var row in _rows)
        {
            if (_cells.Width(row) > Headers.Length && _cells.StoredNumbers is null)
            {
                faults.Add(
                    _cells.Line(row),
                    $"The row has {_cells.Width(row)} cells and the table {Headers.Length} columns. "
                    + $"Put quotes around a value that holds '{_cells.Delimiter}', or give every column a header.");
            }
        }

        return faults.Count == 0;
    }
}
