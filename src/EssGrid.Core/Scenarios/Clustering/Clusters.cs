using System.Numerics.Tensors;

namespace EssGrid.Core.Scenarios.Clustering;

/// <summary>Points in groups, the heaviest group first. The weighted mean of the centres is the mean of the points.</summary>
/// <param name="Weights">Each cluster's share of the points; they add up to 1.</param>
/// <param name="Labels">For each point, the cluster to which it most belongs.</param>
public sealed record Clusters(ImmutableArray<double[]> Centres, ImmutableArray<double> Weights, ImmutableArray<int> Labels)
{
    public int Count => Centres.Length;

    /// <summary>
    /// Calinski and Harabasz (1974): the spread between the labelled groups over that within them, times (N − k) / (k − 1).
    /// Higher is better. It is 0 for one group, and infinite where each of several groups holds equal points.
    /// </summary>
    public double CalinskiHarabasz(IReadOnlyList<double[]> points)
    {
        var mean = Points.Mean(points);
        double between = 0, within = 0;
        var groups = points.Index().GroupBy(point => Labels[point.Index], point => point.Item).Select(group => group.ToArray()).ToArray();
        foreach (var group in groups)
        {
            var centre = Points.Mean(group);
            between += group.Length * Points.SquaredDistance(centre, mean);
            within += group.Sum(point => Points.SquaredDistance(point, centre));
        }

        return groups.Length < 2 ? 0
            : within <= 1e-20 * between ? double.PositiveInfinity
            : between / within * (points.Count - groups.Length) / (groups.Length - 1);
    }

    /// <summary>
    /// Mean index adequacy (Chicco and others 2003): the root of the mean, over clusters, of their members' mean squared difference
    /// from the centre in each coordinate. Lower is better, and it falls as clusters are added.
    /// </summary>
    public double MeanIndexAdequacy(IReadOnlyList<double[]> points) =>
        Math.Sqrt(points.Index()
            .GroupBy(point => Labels[point.Index], point => point.Item)
            .Average(group => group.Average(point => Points.SquaredDistance(point, Centres[group.Key]) / point.Length)));

    /// <summary>Orders clusters by weight and leaves out those without any.</summary>
    internal static Clusters Of(double[][] centres, double[] weights, int[] labels)
    {
        int[] order = [.. Enumerable.Range(0, centres.Length).Where(c => weights[c] > 0).OrderByDescending(c => weights[c])];
        var total = TensorPrimitives.Sum(weights);
        return new(
            [.. order.Select(c => centres[c])],
            [.. order.Select(c => weights[c] / total)],
            [.. labels.Select(label => Array.IndexOf(order, label))]);
    }
}
