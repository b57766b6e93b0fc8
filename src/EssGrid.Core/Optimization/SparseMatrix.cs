using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Optimization;

/// <summary>A compressed sparse matrix whose lines are either its rows or its columns. Its memory is reused.</summary>
internal sealed class SparseMatrix
{
    private int[] _starts = new int[1];
    private int[] _indices = [];
    private double[] _values = [];

    public int Lines { get; private set; }

    public int Count { get; private set; }

    /// <summary>Line <c>i</c> holds the entries from <c>Starts[i]</c> up to <c>Starts[i + 1]</c>.</summary>
    public int[] Starts => _starts;

    public int[] Indices => _indices;

    public double[] Values => _values;

    public void Clear() => (Lines, Count) = (0, 0);

    /// <summary>Appends to the line that is being written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        if (Count == _indices.Length)
        {
            Array.Resize(ref _indices, (2 * Count) + 16);
            Array.Resize(ref _values, (2 * Count) + 16);
        }

        _indices[Count] = index;
        _values[Count++] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndLine()
    {
        if (++Lines == _starts.Length)
        {
            Buffers.Grow(ref _starts);
        }

        _starts[Lines] = Count;
    }

    public void SetToColumnsOf(LinearProgram program) => SetToColumnsOf(program.Entries, program.Columns);

    public void SetToColumnsOf(ReadOnlySpan<MatrixEntry> entries, int columns)
    {
        var next = Allocate(columns, entries.Length);
        foreach (ref readonly var entry in entries)
        {
            next[entry.Column + 1]++;
        }

        Accumulate(next);
        var (indices, values) = (_indices, _values);
        foreach (ref readonly var entry in entries)
        {
            var at = next[entry.Column]++;
            indices[at] = entry.Row;
            values[at] = entry.Value;
        }
    }

    public void SetToTransposeOf(SparseMatrix other, int lines)
    {
        var next = Allocate(lines, other.Count);
        var (fromStarts, fromIndices, fromValues, indices, values) = (other._starts, other._indices, other._values, _indices, _values);
        foreach (var index in fromIndices.AsSpan(0, other.Count))
        {
            next[index + 1]++;
        }

        Accumulate(next);
        for (int line = 0, from = 0; line < other.Lines; line++)
        {
            for (var end = fromStarts[line + 1]; from < end; from++)
            {
                var at = next[fromIndices[from]]++;
                indices[at] = line;
                values[at] = fromValues[from];
            }
        }
    }

    public void SetToLinesOf(SparseMatrix other, ReadOnlySpan<int> lines)
    {
        Allocate(lines.Length, other.Count);
        var (fromStarts, fromIndices, fromValues, indices, values, count) = (other._starts, other._indices, other._values, _indices, _values, 0);
        for (var line = 0; line < lines.Length; line++)
        {
            for (int from = fromStarts[lines[line]], end = fromStarts[lines[line] + 1]; from < end; from++)
            {
                (indices[count], values[count++]) = (fromIndices[from], fromValues[from]);
            }

            _starts[line + 1] = count;
        }

        Count = count;
    }

    /// <summary>The product of a line with a dense vector, which is trusted to be long enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int line, double[] dense)
    {
        ref var x = ref MemoryMarshal.GetArrayDataReference(dense);
        ref var indices = ref MemoryMarshal.GetArrayDataReference(_indices);
        ref var values = ref MemoryMarshal.GetArrayDataReference(_values);
        var (even, odd, at, end) = (0.0, 0.0, (nint)_starts[line], (nint)_starts[line + 1]);
        for (; at + 1 < end; at += 2)
        {
            even += Unsafe.Add(ref values, at) * Unsafe.Add(ref x, Unsafe.Add(ref indices, at));
            odd += Unsafe.Add(ref values, at + 1) * Unsafe.Add(ref x, Unsafe.Add(ref indices, at + 1));
        }

        return even + odd + (at < end ? Unsafe.Add(ref values, at) * Unsafe.Add(ref x, Unsafe.Add(ref indices, at)) : 0);
    }

    /// <summary>Renames every index, and drops the entries whose new index is negative.</summary>
    public void Renumber(ReadOnlySpan<int> newIndex)
    {
        var kept = 0;
        for (int line = 0, from = 0; line < Lines; line++)
        {
            for (var end = _starts[line + 1]; from < end; from++)
            {
                _values[kept] = _values[from];
                _indices[kept] = newIndex[_indices[from]];
                kept += _indices[kept] >= 0 ? 1 : 0;
            }

            _starts[line + 1] = kept;
        }

        Count = kept;
    }

    private static void Accumulate(Span<int> counts)
    {
        for (int i = 0, sum = 0; i < counts.Length; i++)
        {
            counts[i] = sum += counts[i];
        }
    }

    /// <summary>Returns the starts moved up by one: a counting sort that advances them leaves each at its line's end.</summary>
    private Span<int> Allocate(int lines, int count)
    {
        (Lines, Count) = (lines, count);
        Buffers.Reserve(ref _indices, count);
        Buffers.Reserve(ref _values, count);
        return Buffers.Zeroed(ref _starts, lines + 2)[1..];
    }
}
