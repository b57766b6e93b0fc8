using System.Numerics;
using System.Runtime.CompilerServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// The dynamic program over slopes for a convex day. The least cost of reaching a level is convex and piecewise linear, and the level
/// at which its slope passes λ follows a rule that involves no other slope: s ← clamp(s + move(λ), 0, usable). That is a greedy
/// battery, which charges whenever energy costs less than λ and discharges whenever it earns more. If R(λ) is the energy that it
/// cycles, the day's best saving is ∫ R(λ) dλ. The slopes are independent, so they run side by side in vector lanes.
/// </summary>
internal sealed class ConvexDispatch
{
    private double[] _cycledKwh = [];
    private double[] _levels = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DispatchOutcome Solve(ThresholdTable table, in CellLimits limits)
    {
        Buffers.Reserve(ref _cycledKwh, table.Stride + 1);
        for (var column = 1; column < table.Count; column += Vector<double>.Count)
        {
            CycledKwh(table, column, limits).CopyTo(_cycledKwh, column);
        }

        _cycledKwh[0] = _cycledKwh[table.Count] = 0;
        double saving = 0, drawnKwh = 0;
        var prices = table.Prices;
        var isDischarge = table.IsDischarge;
        for (var i = 0; i < prices.Length; i++)
        {
            var soldKwh = _cycledKwh[i] - _cycledKwh[i + 1];
            saving += soldKwh * prices[i];
            drawnKwh += isDischarge[i] ? soldKwh : 0;
        }

        return new(saving, drawnKwh);
    }

    /// <summary>Writes each step's change in stored energy. Of equal moves it takes the earliest.</summary>
    public void Schedule(ThresholdTable table, in CellLimits limits, Span<double> movesKwh)
    {
        if (table.Count == 0)
        {
            movesKwh.Clear();
            return;
        }

        RecordLevels(table, limits);
        if (limits.StartKwh is { } startKwh)
        {
            TraceBack(table, limits, startKwh, movesKwh);
            return;
        }

        // The start rises with the end, and never faster. It mostly does not depend on it, so try it before halving.
        double low = 0, high = limits.UsableKwh, endKwh = 0;
        for (var attempt = 0; attempt < 128; attempt++)
        {
            var start = TraceBack(table, limits, endKwh, movesKwh);
            if (Math.Abs(start - endKwh) <= 1e-13 * limits.UsableKwh)
            {
                return;
            }

            (low, high) = start > endKwh ? (start, high) : (low, start);
            endKwh = attempt % 2 == 0 ? start : (low + high) / 2;
        }
    }

    /// <summary>
    /// A day that ends where it began cycles the lesser of what it can take in and what it can give out. With a free level,
    /// the first is greatest from empty and the second from full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> CycledKwh(ThresholdTable table, int column, in CellLimits limits)
    {
        Vector<double> up = new(limits.ChargeKwh), down = new(-limits.DischargeKwh), full = new(limits.UsableKwh);
        Vector<double> low = new(limits.StartKwh ?? 0), high = new(limits.StartKwh ?? limits.UsableKwh);
        Vector<double> zero = default, takenIn = default, givenOut = default;
        var moves = table.Moves;
        var stride = table.Stride;
        for (var at = column; at < moves.Length; at += stride)
        {
            var move = Clamp(new(moves[at..]), down, up);
            var nextLow = Clamp(low + move, zero, full);
            var nextHigh = Clamp(high + move, zero, full);
            takenIn += Vector.MaxNative(nextLow - low, zero);
            givenOut += Vector.MaxNative(high - nextHigh, zero);
            low = nextLow;
            high = nextHigh;
        }

        return Vector.MinNative(takenIn, givenOut);
    }

    /// <summary>Keeps every greedy battery's level before each step. With a free level, each starts where endless such days would.</summary>
    private void RecordLevels(ThresholdTable table, in CellLimits limits)
    {
        Vector<double> up = new(limits.ChargeKwh), down = new(-limits.DischargeKwh), full = new(limits.UsableKwh), zero = default;
        var moves = table.Moves;
        Buffers.Reserve(ref _levels, moves.Length);
        for (var column = 0; column <= table.Count; column += Vector<double>.Count)
        {
            var level = new Vector<double>(limits.StartKwh ?? 0);
            if (limits.StartKwh is null)
            {
                Vector<double> fromEmpty = zero, fromFull = full, drift = zero;
                for (var at = column; at < moves.Length; at += table.Stride)
                {
                    var move = Clamp(new(moves[at..]), down, up);
                    fromEmpty = Clamp(fromEmpty + move, zero, full);
                    fromFull = Clamp(fromFull + move, zero, full);
                    drift += move;
                }

                level = Vector.ConditionalSelect(Vector.GreaterThan<double>(drift, zero), fromFull, fromEmpty);
            }

            for (var at = column; at < moves.Length; at += table.Stride)
            {
                level.CopyTo(_levels, at);
                level = Clamp(level + Clamp(new(moves[at..]), down, up), zero, full);
            }
        }
    }

    /// <summary>Follows the cheapest way to an end level backward, and returns the level at which it starts.</summary>
    private double TraceBack(ThresholdTable table, in CellLimits limits, double levelKwh, Span<double> movesKwh)
    {
        double down = -limits.DischargeKwh, up = limits.ChargeKwh;
        var column = 1;
        for (var step = table.Steps - 1; step >= 0; step--)
        {
            var moves = table.Moves[(step * table.Stride)..];
            var levels = _levels.AsSpan(step * table.Stride);
            while (column > 1 && levels[column - 1] + Math.Clamp(moves[column - 1], down, up) > levelKwh)
            {
                column--;
            }

            while (column < table.Count && levels[column] + Math.Clamp(moves[column], down, up) < levelKwh)
            {
                column++;
            }

            var least = Math.Max(Math.Clamp(moves[column - 1], down, up), levelKwh - levels[column]);
            var most = Math.Min(Math.Clamp(moves[column], down, up), levelKwh - levels[column - 1]);
            movesKwh[step] = Math.Min(Math.Max(0, least), most);
            levelKwh -= movesKwh[step];
        }

        return levelKwh;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Clamp(Vector<double> value, Vector<double> low, Vector<double> high) =>
        Vector.MinNative(Vector.MaxNative(value, low), high);
}
