using System.Numerics.Tensors;

namespace EssGrid.Core.Scenarios.Clustering;

/// <summary>
/// Lloyd's k-means from k-means++ starts (Arthur and Vassilvitskii 2007). Distances are Euclidean, so scale the points first.
/// </summary>
public static class KMeans
{
    private const int MaxIterations = 100;

    /// <summary>The tightest clusters of several starts; fewer than asked for where there are fewer distinct points.</summary>
    public static Clusters Fit(IReadOnlyList<double[]> points, int count, long seed, int restarts = 10)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfZero(points.Count);
        return Enumerable.Range(0, count == 1 ? 1 : restarts)
            .Select(restart => FitOnce(points, count, new SeededRandom(seed, restart)))
            .MinBy(
                clusters => points.Index().Sum(point => Points.SquaredDistance(point.Item, clusters.Centres[clusters.Labels[point.Index]])))!;
    }

    /// <summary>
    /// The knee of a falling curve such as the mean index adequacy for 1, 2, 3… clusters: the position of the value that lies
    /// farthest below the straight line between its ends.
    /// </summary>
    public static int Knee(IReadOnlyList<double> curve) =>
        Enumerable.Range(0, curve.Count).MaxBy(i => double.Lerp(curve[0], curve[^1], i / Math.Max(1.0, curve.Count - 1)) - curve[i]);

    internal static Clusters FitOnce(IReadOnlyList<double[]> points, int count, SeededRandom random)
    {
        var centres = SpreadCentres(points, count, random);
        var labels = new int[points.Count];
        var sizes = new double[centres.Length];
        Array.Fill(labels, -1);
        for (var iteration = 0; iteration < MaxIterations && Assign(points, centres, labels); iteration++)
        {
            Array.Clear(sizes);
            foreach (var (i, point) in points.Index())
            {
                var centre = centres[labels[i]];
                if (sizes[labels[i]]++ == 0)
                {
                    Array.Clear(centre);
                }

                TensorPrimitives.Add(centre, point, centre);
            }

            for (var c = 0; c < centres.Length; c++)
            {
                TensorPrimitives.Divide(centres[c], Math.Max(1, sizes[c]), centres[c]);
            }
        }

        return Clusters.Of(centres, sizes, labels);
    }

    /// <summary>Draws each further centre with odds in proportion to its squared distance from the nearest one so far.</summary>
    private static double[][] SpreadCentres(IReadOnlyList<double[]> points, int count, SeededRandom random)
    {
        List<double[]> centres = [[.. points[random.Next(points.Count)]]];
        var odds = new double[points.Count];
        Array.Fill(odds, double.PositiveInfinity);
        while (centres.Count < count)
        {
            var total = 0.0;
            for (var i = 0; i < odds.Length; i++)
            {
                total += odds[i] = Math.Min(odds[i], Points.SquaredDistance(points[i], centres[^1]));
            }

            if (total == 0)
            {
                break;
            }

            var drawn = 0;
            for (var left = (random.NextDouble() * total) - odds[0]; left > 0 && drawn + 1 < odds.Length;)
            {
                left -= odds[++drawn];
            }

            centres.Add([.. points[drawn]]);
        }

        return [.. centres];
    }

    /// <returns>Whether any point changed its cluster.</returns>
    private static bool Assign(IReadOnlyList<double[]> points, double[][] centres, int[] labels)
    {
        var changed = false;
        for (var i = 0; i < labels.Length; i++)
        {
            var (nearest, least) = (0, double.PositiveInfinity);
            for (var c = 0; c < centres.Length; c++)
            {
                var distance = Points.SquaredDistance(points[i], centres[c]);
                (nearest, least) = distance < least ? (c, distance) : (nearest, least);
            }

            changed |= labels[i] != nearest;
            labels[i] = nearest;
        }

        return changed;
    }
}
