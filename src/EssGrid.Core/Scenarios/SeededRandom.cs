using System.Numerics;
using MathNet.Numerics.Distributions;

namespace EssGrid.Core.Scenarios;

/// <summary>
/// Random numbers that depend on a seed and a stream number alone, on every platform and runtime version:
/// xoshiro256** (Blackman and Vigna 2021), seeded by SplitMix64.
/// </summary>
public sealed class SeededRandom : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _a;
    private ulong _b;
    private ulong _c;
    private ulong _d;

    public SeededRandom(long seed, long stream = 0)
    {
        var state = Mix(Mix((ulong)seed + GoldenGamma) ^ (ulong)stream);
        _a = Mix(state += GoldenGamma);
        _b = Mix(state += GoldenGamma);
        _c = Mix(state += GoldenGamma);
        _d = Mix(state + GoldenGamma);
    }

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public override int Next(int minValue, int maxValue) => (int)(minValue + (long)(NextDouble() * ((long)maxValue - minValue)));

    public double NextDouble(double low, double high) => low + ((high - low) * NextDouble());

    public double NextNormal() => Normal.InvCDF(0, 1, NextDouble());

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong NextBits()
    {
        var result = BitOperations.RotateLeft(_b * 5, 7) * 9;
        var shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }
}
