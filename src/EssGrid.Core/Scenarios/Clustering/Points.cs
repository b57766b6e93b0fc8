using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace EssGrid.Core.Scenarios.Clustering;

internal static class Points
{
    public static double[] Mean(IReadOnlyList<double[]> points)
    {
        var mean = new double[points[0].Length];
        foreach (var point in points)
        {
            TensorPrimitives.Add(mean, point, mean);
        }

        TensorPrimitives.Divide(mean, points.Count, mean);
        return mean;
    }

    /// <summary>The sum of (a − b)², each term multiplied by its weight where there are weights.</summary>
    public static double SquaredDistance(double[] a, double[] b, double[]? weights = null)
    {
        // Four running sums whatever the processor's vector width, so that every machine finds the same clusters.
        var sums = Vector256<double>.Zero;
        var i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            var difference = Vector256.Create(a, i) - Vector256.Create(b, i);
            sums += weights is null ? difference * difference : difference * difference * Vector256.Create(weights, i);
        }

        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]) * (weights?[i] ?? 1);
        }

        return sum;
    }
}
