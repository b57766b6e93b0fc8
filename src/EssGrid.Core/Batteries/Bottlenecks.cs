using System.Numerics;
using System.Runtime.CompilerServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// What holds back each greedy battery of <see cref="ConvexDispatch"/>. The energy that it cycles is a maximum flow from charging
/// steps to discharging ones, and so equals the least cut: every step gives up its charge or its discharge, and each change from
/// the second kind to the first gives up one battery's worth of storage. The limits that such a cut crosses are the ones that matter.
/// </summary>
internal static class Bottlenecks
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double PerKw, double PerUsableKwh) Value(ThresholdTable table, double toll, StepCosts costs, in BatteryLimits limits)
    {
        double perKw = 0, perKwh = 0;
        double Price(int i) => table.Prices[i] - (table.IsDischarge[i] ? toll : 0);
        for (var first = 1; first < table.Count; first += Vector<double>.Count)
        {
            var cut = Cut.Least(LeastCut(table, first, costs, limits, true), LeastCut(table, first, costs, limits, false));
            for (var column = first; column < Math.Min(table.Count, first + Vector<double>.Count); column++)
            {
                var width = Price(column) - Price(column - 1);
                perKw += width * cut.PerKw[column - first];
                perKwh += width * cut.PerKwh[column - first];
            }
        }

        return (perKw, perKwh);
    }

    /// <summary>The least cut round the day among those whose last step is of a given kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cut LeastCut(ThresholdTable table, int column, StepCosts costs, in BatteryLimits limits, bool endsOnCharge)
    {
        Vector<double> upPerKw = new(costs.StoredKwh(1)), downPerKw = new(-costs.StoredKwh(-1));
        Vector<double> up = upPerKw * limits.PowerKw, down = downPerKw * limits.PowerKw;
        Cut storage = new(new(limits.UsableKwh), default, Vector<double>.One), barred = new(new(double.PositiveInfinity), default, default);
        Cut onCharge = endsOnCharge ? default : barred, onDischarge = endsOnCharge ? barred : default;
        var moves = table.Moves;
        for (var at = column; at < moves.Length; at += table.Stride)
        {
            var move = new Vector<double>(moves[at..]);
            var nextOnCharge = Cut.Least(onCharge, onDischarge + storage) + Cut.Of(move, up, upPerKw);
            onDischarge = Cut.Least(onDischarge, onCharge) + Cut.Of(-move, down, downPerKw);
            onCharge = nextOnCharge;
        }

        return endsOnCharge ? onCharge : onDischarge;
    }

    /// <summary>The energy that a cut gives up, and how that grows with power and with usable energy.</summary>
    private readonly record struct Cut(Vector<double> Kwh, Vector<double> PerKw, Vector<double> PerKwh)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Cut operator +(Cut a, Cut b) => new(a.Kwh + b.Kwh, a.PerKw + b.PerKw, a.PerKwh + b.PerKwh);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Cut Of(Vector<double> move, Vector<double> most, Vector<double> perKw) =>
            new(Vector.MinNative(Vector.MaxNative(move, default), most), Vector.GreaterThan<double>(move, most) & perKw, default);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Cut Least(Cut a, Cut b)
        {
            var first = Vector.LessThanOrEqual<double>(a.Kwh, b.Kwh);
            return new(
                Vector.MinNative(a.Kwh, b.Kwh),
                Vector.ConditionalSelect(first, a.PerKw, b.PerKw),
                Vector.ConditionalSelect(first, a.PerKwh, b.PerKwh));
        }
    }
}
