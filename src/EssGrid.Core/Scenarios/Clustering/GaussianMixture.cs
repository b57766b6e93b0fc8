using System.Numerics.Tensors;

namespace EssGrid.Core.Scenarios.Clustering;

/// <summary>
/// A mixture of Gaussians with diagonal covariances, fitted by expectation-maximisation (Dempster, Laird and Rubin 1977) from k-means
/// starts. A year has too few days to estimate full covariances.
/// </summary>
public sealed class GaussianMixture
{
    private const int MaxIterations = 100;
    private const double LogLikelihoodTolerance = 1e-4;

    /// <summary>
    /// Added to every variance, as a share of the points' mean variance. Without it an hour in which a cluster never varies,
    /// as PV at night, has infinite likelihood; with much less, such hours alone decide the clusters.
    /// </summary>
    private const double VarianceFloorShare = 1e-2;

    private readonly IReadOnlyList<double[]> _points;
    private readonly double _varianceFloor;
    private readonly double[][] _memberships;
    private readonly double[][] _means;
    private readonly double[][] _precisions;
    private readonly double[] _weights;
    private double _meanLogLikelihood = double.NegativeInfinity;

    private GaussianMixture(IReadOnlyList<double[]> points, Clusters start, double varianceFloor)
    {
        _points = points;
        _varianceFloor = varianceFloor;
        _memberships = [.. start.Labels.Select(label => Enumerable.Range(0, start.Count).Select(c => c == label ? 1.0 : 0).ToArray())];
        _means = [.. start.Centres.Select(centre => new double[centre.Length])];
        _precisions = [.. start.Centres.Select(centre => new double[centre.Length])];
        _weights = new double[start.Count];
    }

    /// <summary>The likeliest mixture of several starts; fewer clusters than asked for where there are fewer distinct points.</summary>
    public static Clusters Fit(IReadOnlyList<double[]> points, int count, long seed, int restarts = 5)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfZero(points.Count);
        var mean = Points.Mean(points);
        var variance = points.Average(point => Points.SquaredDistance(point, mean)) / mean.Length;
        if (count == 1 || variance == 0)
        {
            return KMeans.Fit(points, 1, seed);
        }

        var best = Enumerable.Range(0, restarts)
            .Select(restart => KMeans.FitOnce(points, count, new SeededRandom(seed, restart)))
            .Select(start => new GaussianMixture(points, start, VarianceFloorShare * variance).Converge())
            .MaxBy(mixture => mixture._meanLogLikelihood)!;
        return Clusters.Of(best._means, best._weights, [.. best._memberships.Select(shares => TensorPrimitives.IndexOfMax<double>(shares))]);
    }

    private GaussianMixture Converge()
    {
        Maximise();
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var before = _meanLogLikelihood;
            Expect();
            Maximise();
            if (Math.Abs(_meanLogLikelihood - before) < LogLikelihoodTolerance)
            {
                break;
            }
        }

        return this;
    }

    /// <summary>Shares each point among the clusters, in logarithms because the densities themselves underflow.</summary>
    private void Expect()
    {
        double[] logScales = [.. _weights.Select((weight, c) => Math.Log(weight) + (_precisions[c].Sum(Math.Log) / 2))];
        _meanLogLikelihood = 0;
        foreach (var (i, shares) in _memberships.Index())
        {
            double highest = double.NegativeInfinity, total = 0;
            for (var c = 0; c < shares.Length; c++)
            {
                shares[c] = logScales[c] - (Points.SquaredDistance(_points[i], _means[c], _precisions[c]) / 2);
                highest = Math.Max(highest, shares[c]);
            }

            for (var c = 0; c < shares.Length; c++)
            {
                total += shares[c] = shares[c] - highest < -30 ? 0 : Math.Exp(shares[c] - highest);
            }

            TensorPrimitives.Divide(shares, total, shares);
            _meanLogLikelihood += (highest + Math.Log(total)) / _points.Count;
        }
    }

    private void Maximise()
    {
        var difference = new double[_points[0].Length];
        for (var c = 0; c < _weights.Length; c++)
        {
            double[] mean = _means[c], spread = _precisions[c];
            var size = _memberships.Sum(shares => shares[c]);
            _weights[c] = size / _points.Count;
            Array.Clear(mean);
            Array.Fill(spread, _varianceFloor);
            for (var i = 0; i < _points.Count; i++)
            {
                if (_memberships[i][c] > 0)
                {
                    TensorPrimitives.MultiplyAdd(_points[i], _memberships[i][c] / size, mean, mean);
                }
            }

            for (var i = 0; i < _points.Count; i++)
            {
                if (_memberships[i][c] > 0)
                {
                    TensorPrimitives.Subtract(_points[i], mean, difference);
                    TensorPrimitives.Multiply(difference, difference, difference);
                    TensorPrimitives.MultiplyAdd(difference, _memberships[i][c] / size, spread, spread);
                }
            }

            TensorPrimitives.Reciprocal(spread, _precisions[c]);
        }
    }
}
