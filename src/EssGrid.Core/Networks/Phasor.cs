using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EssGrid.Core.Networks;

/// <summary>A complex number in each of eight SIMD lanes.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Phasor(Lanes real, Lanes imaginary)
{
    public readonly Lanes Real = real;
    public readonly Lanes Imaginary = imaginary;

    public Lanes SquaredMagnitude
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Real * Real) + (Imaginary * Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor Of(in Complex number) => new(Vector512.Create(number.Real), Vector512.Create(number.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor operator +(Phasor a, Phasor b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor operator -(Phasor a, Phasor b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor operator *(Phasor a, Lanes factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor operator *(Phasor a, Phasor b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    /// <summary>The current that a multiple k of this power draws: (k S ÷ V)* = k S* V ÷ |V|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasor CurrentAt(Phasor voltage, Lanes multiple) =>
        new Phasor((Real * voltage.Real) + (Imaginary * voltage.Imaginary), (Real * voltage.Imaginary) - (Imaginary * voltage.Real))
        * (multiple / voltage.SquaredMagnitude);
}
