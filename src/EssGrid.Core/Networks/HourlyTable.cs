using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EssGrid.Core.Optimization;

namespace EssGrid.Core.Networks;

/// <summary>A number for each element and hour. Rows are padded to whole SIMD vectors, and the memory is reused.</summary>
public sealed class HourlyTable
{
    private double[] _values = [];
    private int _rows;
    private int _stride;

    public int Hours { get; private set; }

    /// <summary>The vectors in a row.</summary>
    internal int Width => _stride / Vector<double>.Count;

    internal Span<Vector<double>> Vectors => MemoryMarshal.Cast<double, Vector<double>>(_values.AsSpan(0, _rows * _stride));

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values.AsSpan(row * _stride, Hours);
    }

    /// <summary>Gives the table a shape and fills it with zeros.</summary>
    public void Reset(int rows, int hours)
    {
        Resize(rows, hours);
        Vectors.Clear();
    }

    public void CopyFrom(HourlyTable other)
    {
        Resize(other._rows, other.Hours);
        other.Vectors.CopyTo(Vectors);
    }

    /// <summary>Adds a number to every hour of a row.</summary>
    public void Add(int row, double value)
    {
        foreach (ref var cell in this[row])
        {
            cell += value;
        }
    }

    internal void Resize(int rows, int hours)
    {
        (_rows, Hours) = (rows, hours);
        _stride = (hours + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Buffers.Reserve(ref _values, rows * _stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CopyRow(int row, HourlyTable source, int sourceRow) =>
        source._values.AsSpan(sourceRow * _stride, _stride).CopyTo(_values.AsSpan(row * _stride));
}
