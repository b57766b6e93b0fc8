using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>Arithmetic on all the hours of a period at once. A span is padded with zeros to whole SIMD vectors.</summary>
internal static class Lanes
{
    public static int Padded(int hours) => (hours + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetToSum(Span<double> target, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        var to = Vectors(target);
        var xs = Vectors(x)[..to.Length];
        var ys = Vectors(y)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = (a * xs[i]) + (b * ys[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        var to = Vectors(target);
        var from = Vectors(source)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] += multiple * from[i];
        }
    }

    /// <summary>Target −= min(0, source).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractNegatives(Span<double> target, ReadOnlySpan<double> source)
    {
        var to = Vectors(target);
        var from = Vectors(source)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] -= Vector.MinNative(Vector<double>.Zero, from[i]);
        }
    }

    /// <summary>Makes the target 0 wherever the gate is not above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Close(Span<double> target, ReadOnlySpan<double> gate)
    {
        var to = Vectors(target);
        var open = Vectors(gate)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] &= Vector.AsVectorDouble(Vector.GreaterThan(open[i], Vector<double>.Zero));
        }
    }

    /// <summary>Whether |x + multiple × y| passes a limit anywhere, the padding included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnySumBeyond(ReadOnlySpan<double> x, double multiple, ReadOnlySpan<double> y, double limit)
    {
        var xs = Vectors(x);
        var ys = Vectors(y)[..xs.Length];
        var largest = Vector<double>.Zero;
        for (var i = 0; i < xs.Length; i++)
        {
            largest = Vector.MaxNative(largest, Vector.Abs(xs[i] + (multiple * ys[i])));
        }

        return Vector.GreaterThanAny(largest, new(limit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(ReadOnlySpan<double> values, double limit)
    {
        var below = Vector<long>.Zero;
        foreach (var vector in Vectors(values))
        {
            below |= Vector.LessThan(vector, new(limit));
        }

        return below != Vector<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = Vectors(x);
        var ys = Vectors(y)[..xs.Length];
        var sum = Vector<double>.Zero;
        for (var i = 0; i < xs.Length; i++)
        {
            sum += xs[i] * ys[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>The sum over the hours of price × whichever bound makes that least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(ReadOnlySpan<double> prices, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var ps = Vectors(prices);
        var lows = Vectors(lower)[..ps.Length];
        var highs = Vectors(upper)[..ps.Length];
        var sum = Vector<double>.Zero;
        for (var i = 0; i < ps.Length; i++)
        {
            sum += Vector.MinNative(ps[i] * lows[i], ps[i] * highs[i]);
        }

        return Vector.Sum(sum);
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
