using System.Runtime.InteropServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// Sparse Gaussian elimination. Singleton columns and rows, which are most of a simplex basis, cost no arithmetic;
/// the nucleus that remains is eliminated shortest column first, with threshold pivoting (Markowitz 1957; Suhl and Suhl 1990).
/// </summary>
internal sealed class Elimination
{
    private const double SmallestPivot = 1e-9;
    private const double Threshold = 0.1;
    private const int Open = -1;

    private readonly SparseMatrix _byRows = new();

    /// <summary>The nucleus's columns by their length, each also under the lengths that it once had.</summary>
    private readonly List<Stack<int>> _byLength = [];
    private readonly List<List<(int Row, double Value)>> _nucleusColumns = [];
    private readonly List<List<int>> _nucleusRows = [];
    private int[] _positionOfRow = [];
    private int[] _positionOfColumn = [];
    private int[] _rowAt = [];
    private int[] _columnAt = [];
    private double[] _inversePivots = [];
    private int[] _rowCounts = [];
    private int[] _columnCounts = [];
    private int[] _queue = [];
    private int[] _slots = [];
    private int _shortest;
    private int _pivots;

    /// <summary>The multipliers by columns, without the unit diagonal.</summary>
    public SparseMatrix Lower { get; } = new();

    /// <summary>The pivot rows, without the pivots.</summary>
    public SparseMatrix Upper { get; } = new();

    public int[] PositionOfRow => _positionOfRow;

    public int[] RowAt => _rowAt;

    public int[] ColumnAt => _columnAt;

    public double[] InversePivots => _inversePivots;

    public void Run(SparseMatrix columns, int rows)
    {
        _pivots = 0;
        Lower.Clear();
        Upper.Clear();
        _byRows.SetToTransposeOf(columns, rows);
        Buffers.Reserve(ref _positionOfRow, rows).Fill(Open);
        Buffers.Reserve(ref _positionOfColumn, columns.Lines).Fill(Open);
        Buffers.Reserve(ref _rowAt, rows);
        Buffers.Reserve(ref _columnAt, rows);
        Buffers.Reserve(ref _inversePivots, rows);
        Buffers.Reserve(ref _queue, Math.Max(rows, columns.Lines));

        TakeColumnSingletons(columns);
        TakeRowSingletons(columns, rows);
        EliminateNucleus(columns, rows);
        for (var row = 0; _pivots < rows; row++)
        {
            if (_positionOfRow[row] == Open)
            {
                Pivot(row, -1, 1);
            }
        }

        Lower.Renumber(_positionOfRow);
        Upper.Renumber(_positionOfColumn);
    }

    private void TakeColumnSingletons(SparseMatrix columns)
    {
        var counts = Buffers.Reserve(ref _columnCounts, columns.Lines);
        var queued = 0;
        for (var column = 0; column < counts.Length; column++)
        {
            if ((counts[column] = columns.Starts[column + 1] - columns.Starts[column]) == 1)
            {
                _queue[queued++] = column;
            }
        }

        for (var next = 0; next < queued; next++)
        {
            var column = _queue[next];
            var at = FirstOpen(columns, column, _positionOfRow);
            if (at < 0 || Math.Abs(columns.Values[at]) < SmallestPivot)
            {
                continue;
            }

            var row = columns.Indices[at];
            for (int i = _byRows.Starts[row], end = _byRows.Starts[row + 1]; i < end; i++)
            {
                var other = _byRows.Indices[i];
                if (other != column)
                {
                    Upper.Add(other, _byRows.Values[i]);
                    if (--counts[other] == 1)
                    {
                        _queue[queued++] = other;
                    }
                }
            }

            Pivot(row, column, columns.Values[at]);
        }
    }

    private void TakeRowSingletons(SparseMatrix columns, int rows)
    {
        // A column that was taken as a singleton has no entry in any open row.
        var counts = Buffers.Reserve(ref _rowCounts, rows);
        var queued = 0;
        for (var row = 0; row < rows; row++)
        {
            if (_positionOfRow[row] == Open && (counts[row] = _byRows.Starts[row + 1] - _byRows.Starts[row]) == 1)
            {
                _queue[queued++] = row;
            }
        }

        for (var next = 0; next < queued; next++)
        {
            var row = _queue[next];
            var at = FirstOpen(_byRows, row, _positionOfColumn);
            if (at < 0 || Math.Abs(_byRows.Values[at]) < SmallestPivot)
            {
                continue;
            }

            var (column, pivot) = (_byRows.Indices[at], _byRows.Values[at]);
            for (int i = columns.Starts[column], end = columns.Starts[column + 1]; i < end; i++)
            {
                var other = columns.Indices[i];
                if (other != row && _positionOfRow[other] == Open)
                {
                    Lower.Add(other, columns.Values[i] / pivot);
                    if (--counts[other] == 1)
                    {
                        _queue[queued++] = other;
                    }
                }
            }

            Pivot(row, column, pivot);
        }
    }

    private void EliminateNucleus(SparseMatrix columns, int rows)
    {
        GatherNucleus(columns, rows);
        Buffers.Reserve(ref _slots, rows).Fill(-1);
        while (TakeShortestColumn() is >= 0 and var column)
        {
            var entries = _nucleusColumns[column];
            var (row, pivot) = ChoosePivot(entries);
            var firstMultiplier = Lower.Count;
            foreach (var (other, value) in entries)
            {
                _rowCounts[other]--;
                if (row >= 0 && other != row)
                {
                    _slots[other] = Lower.Count;
                    Lower.Add(other, value / pivot);
                }
            }

            entries.Clear();
            if (row < 0)
            {
                continue;
            }

            foreach (var other in _nucleusRows[row])
            {
                UpdateColumn(other, row, firstMultiplier);
            }

            foreach (var other in Lower.Indices.AsSpan(firstMultiplier..Lower.Count))
            {
                _slots[other] = -1;
            }

            Pivot(row, column, pivot);
        }
    }

    private void GatherNucleus(SparseMatrix columns, int rows)
    {
        while (_nucleusColumns.Count < columns.Lines)
        {
            _nucleusColumns.Add([]);
        }

        while (_nucleusRows.Count < rows)
        {
            _nucleusRows.Add([]);
        }

        for (var row = 0; row < rows; row++)
        {
            if (_positionOfRow[row] == Open)
            {
                _nucleusRows[row].Clear();
            }
        }

        for (var column = 0; column < columns.Lines; column++)
        {
            if (_positionOfColumn[column] != Open)
            {
                continue;
            }

            for (int at = columns.Starts[column], end = columns.Starts[column + 1]; at < end; at++)
            {
                if (_positionOfRow[columns.Indices[at]] == Open)
                {
                    _nucleusColumns[column].Add((columns.Indices[at], columns.Values[at]));
                    _nucleusRows[columns.Indices[at]].Add(column);
                }
            }

            SetLength(column, _nucleusColumns[column].Count);
        }
    }

    private void SetLength(int column, int length)
    {
        while (_byLength.Count <= length)
        {
            _byLength.Add([]);
        }

        _byLength[length].Push(column);
        (_columnCounts[column], _shortest) = (length, Math.Min(_shortest, length));
    }

    /// <summary>-1 once none is left.</summary>
    private int TakeShortestColumn()
    {
        for (; _shortest < _byLength.Count; _shortest++)
        {
            while (_byLength[_shortest].TryPop(out var column))
            {
                if (_columnCounts[column] == _shortest)
                {
                    _columnCounts[column] = -1;
                    return column;
                }
            }
        }

        return -1;
    }

    /// <summary>Of the entries that are large enough to be stable, the one in the shortest row; -1 where the column is dependent.</summary>
    private (int Row, double Value) ChoosePivot(List<(int Row, double Value)> entries)
    {
        var floor = SmallestPivot;
        foreach (var (_, value) in entries)
        {
            floor = Math.Max(floor, Threshold * Math.Abs(value));
        }

        (int Row, double Value) best = (-1, 0);
        foreach (var entry in entries)
        {
            if (Math.Abs(entry.Value) >= floor && (best.Row < 0 || _rowCounts[entry.Row] < _rowCounts[best.Row]))
            {
                best = entry;
            }
        }

        return best;
    }

    /// <summary>Moves the column's entry in the pivot row to U, and takes that multiple of the multipliers from the column.</summary>
    private void UpdateColumn(int column, int pivotRow, int firstMultiplier)
    {
        var entries = _nucleusColumns[column];
        if (entries.Count == 0)
        {
            return;
        }

        var span = CollectionsMarshal.AsSpan(entries);
        var at = 0;
        while (span[at].Row != pivotRow)
        {
            at++;
        }

        var factor = span[at].Value;
        Upper.Add(column, factor);
        span[at] = span[^1];
        entries.RemoveAt(span.Length - 1);

        // A slot's sign marks the multipliers that met an entry; the others are fill.
        foreach (ref var entry in span[..^1])
        {
            var slot = _slots[entry.Row];
            if (slot >= 0)
            {
                entry.Value -= factor * Lower.Values[slot];
                _slots[entry.Row] = -1;
            }
        }

        for (var slot = firstMultiplier; slot < Lower.Count; slot++)
        {
            var row = Lower.Indices[slot];
            if (_slots[row] >= 0)
            {
                entries.Add((row, -factor * Lower.Values[slot]));
                _nucleusRows[row].Add(column);
                _rowCounts[row]++;
            }

            _slots[row] = slot;
        }

        if (entries.Count != _columnCounts[column])
        {
            SetLength(column, entries.Count);
        }
    }

    private static int FirstOpen(SparseMatrix matrix, int line, int[] positions)
    {
        for (int at = matrix.Starts[line], end = matrix.Starts[line + 1]; at < end; at++)
        {
            if (positions[matrix.Indices[at]] == Open)
            {
                return at;
            }
        }

        return -1;
    }

    private void Pivot(int row, int column, double value)
    {
        Lower.EndLine();
        Upper.EndLine();
        (_rowAt[_pivots], _columnAt[_pivots], _inversePivots[_pivots]) = (row, column, 1 / value);
        if (column >= 0)
        {
            _positionOfColumn[column] = _pivots;
        }

        _positionOfRow[row] = _pivots++;
    }
}
