using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// The dynamic program over slopes for a convex day. The least cost of reaching a level is convex and piecewise linear, and the level
/// at which its slope passes λ follows a rule that involves no other slope: s ← clamp(s + move(λ), 0, usable). That is a greedy
/// battery, which charges whenever energy costs less than λ and discharges whenever it earns more. If R(λ) is the energy that it
/// cycles, the day's best saving is ∫ R(λ) dλ. The slopes are independent, so they run side by side in vector lanes.
/// </summary>
internal sealed class ConvexDispatch
{
    private const int Several = 4;

    private double[] _cycledKwh = [];
    private double[] _levels = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DispatchOutcome Solve(ThresholdTable table, in CellLimits limits)
    {
        Buffers.Reserve(ref _cycledKwh, table.Stride + 1);
        var column = 1;
        for (; column + ((Several - 1) * Vector<double>.Count) < table.Count; column += Several * Vector<double>.Count)
        {
            CycleSeveral(table, column, limits, _cycledKwh.AsSpan(column));
        }

        for (; column < table.Count; column += Vector<double>.Count)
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
            TraceBack(table, limits, limits.EndKwh ?? startKwh, movesKwh);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> CycledKwh(ThresholdTable table, int column, in CellLimits limits)
    {
        Vector<double> up = new(limits.ChargeKwh), down = new(-limits.DischargeKwh), full = new(limits.UsableKwh);
        var (greedy, stride) = (new Greedy(limits), table.Stride);
        var moves = table.Moves;
        for (var at = column; at < moves.Length; at += stride)
        {
            greedy.Step(Clamp(new(moves[at..]), down, up), full);
        }

        return greedy.CycledKwh;
    }

    /// <summary>Each step waits for the one before, so several vectors at once cost little more than one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CycleSeveral(ThresholdTable table, int column, in CellLimits limits, Span<double> cycledKwh)
    {
        Vector<double> up = new(limits.ChargeKwh), down = new(-limits.DischargeKwh), full = new(limits.UsableKwh);
        Greedy first = new(limits), second = first, third = first, fourth = first;
        var (stride, lanes) = (table.Stride, Vector<double>.Count);
        var moves = table.Moves;
        for (var at = column; at < moves.Length; at += stride)
        {
            var row = MemoryMarshal.Cast<double, Vector<double>>(moves.Slice(at, Several * lanes));
            first.Step(Clamp(row[0], down, up), full);
            second.Step(Clamp(row[1], down, up), full);
            third.Step(Clamp(row[2], down, up), full);
            fourth.Step(Clamp(row[3], down, up), full);
        }

        first.CycledKwh.CopyTo(cycledKwh);
        second.CycledKwh.CopyTo(cycledKwh[lanes..]);
        third.CycledKwh.CopyTo(cycledKwh[(2 * lanes)..]);
        fourth.CycledKwh.CopyTo(cycledKwh[(3 * lanes)..]);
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

    /// <summary>
    /// A day that ends where it began cycles the lesser of what it can take in and what it can give out. With a free level,
    /// the first is greatest from empty and the second from full.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Greedy(in CellLimits limits)
    {
        private Vector<double> _low = new(limits.StartKwh ?? 0);
        private Vector<double> _high = new(limits.StartKwh ?? limits.UsableKwh);
        private Vector<double> _takenIn;
        private Vector<double> _givenOut;

        public readonly Vector<double> CycledKwh
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Vector.MinNative(_takenIn, _givenOut);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(Vector<double> move, Vector<double> full)
        {
            var (low, high) = (Clamp(_low + move, default, full), Clamp(_high + move, default, full));
            _takenIn += Vector.MaxNative(low - _low, default);
            _givenOut += Vector.MaxNative(_high - high, default);
            (_low, _high) = (low, high);
        }
    }
}
