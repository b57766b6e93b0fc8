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
    internal int Width => (int)((uint)_stride / Vector<double>.Count);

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

    /// <summary>Adds a multiple of one row of a table of the same hours to a row of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double scale, HourlyTable source, int sourceRow)
    {
        var from = source.Vectors.Slice(sourceRow * Width, Width);
        var to = Vectors.Slice(row * Width, Width);
        for (var lane = 0; lane < to.Length; lane++)
        {
            to[lane] += scale * from[lane];
        }
    }

    public double Sum(int row)
    {
        var sum = 0.0;
        foreach (var value in this[row])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Whether every value in a row lies between two limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithin(int row, double lower, double upper)
    {
        var values = this[row];
        var outside = Vector<long>.Zero;
        foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            outside |= Vector.LessThan(vector, new(lower)) | Vector.GreaterThan(vector, new(upper));
        }

        foreach (var value in values[(values.Length - (values.Length % Vector<double>.Count))..])
        {
            if (value < lower || value > upper)
            {
                return false;
            }
        }

        return outside == Vector<long>.Zero;
    }

    /// <summary>A row with its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<double> Padded(int row) => _values.AsSpan(row * _stride, _stride);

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
