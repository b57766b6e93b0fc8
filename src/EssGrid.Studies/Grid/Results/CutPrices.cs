using System.Numerics.Tensors;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// Finds again the prices that a cut was made from. A trial often lies just where prices jump, and solving it again can give any
/// of those that meet there. Capacities a hair away in each direction give the extremes, and the method of Frank and Wolfe (1956)
/// finds the mixture of them at which the batteries earn what the cut says.
/// </summary>
internal static class CutPrices
{
    /// <summary>Far more than the simplex's tolerance, and far less than the distance between two changes of price.</summary>
    private const double NudgeMw = 1e-5;

    private const int MostSteps = 20;

    /// <param name="wanted">The cut's profits per MW; null to take the prices as they come.</param>
    /// <param name="plan">Only the profits of what it builds matter.</param>
    /// <param name="isDear">Whether each operation takes so long that three digits must do.</param>
    /// <param name="operate">Operates the path with some capacities, and returns the profits per MW.</param>
    /// <param name="take">Adds a share of the prices of the last operation.</param>
    public static void Find(
        double[] capacities, double[]? wanted, double[] plan, bool isDear, Func<double[], double[]> operate, Action<double> take)
    {
        double[] MissAt(double[] at) =>
            [.. operate(at).Select((profit, unit) => wanted is not null && plan[unit] > 0 && capacities[unit] > NudgeMw ? profit - wanted[unit] : 0)];

        List<(double[] At, double Share)> mixture = [(capacities, 1)];
        var miss = MissAt(capacities);
        var tolerance = (isDear ? 1e-3 : 1e-7) * TensorPrimitives.Norm<double>(wanted ?? [0]);
        if (TensorPrimitives.Norm<double>(miss) <= tolerance)
        {
            take(1);
            return;
        }

        for (var step = 0; step < MostSteps && TensorPrimitives.Norm<double>(miss) is var length && length > tolerance; step++)
        {
            // More of what earns too much lowers its profit.
            double[] nudged = [.. capacities.Zip(miss, (mw, excess) => mw + (NudgeMw * excess / length))];
            double[] change = [.. MissAt(nudged).Zip(miss, (there, here) => there - here)];
            var share = Math.Min(1, -TensorPrimitives.Dot<double>(miss, change) / TensorPrimitives.SumOfSquares<double>(change));
            if (!(share > 1e-9))
            {
                break;
            }

            TensorPrimitives.MultiplyAdd<double>(change, share, miss, miss);
            mixture = [.. mixture.Select(part => (part.At, (1 - share) * part.Share)), (nudged, share)];
        }

        foreach (var (at, share) in mixture.Where(part => part.Share > 0))
        {
            operate(at);
            take(share);
        }
    }
}
