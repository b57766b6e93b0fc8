using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EssGrid.Core.Scenarios;

/// <summary>A Gaussian kernel density: f(x) = Σ φ((x − xᵢ) ÷ h) ÷ (n h).</summary>
public sealed class KernelDensity
{
    /// <summary>The bandwidths beyond which a kernel holds less than 1e-9 of its mass.</summary>
    private const double Reach = 6;

    private readonly double[] _sorted;

    /// <param name="observations">At least two.</param>
    public KernelDensity(IEnumerable<double> observations)
    {
        _sorted = [.. observations];
        Array.Sort(_sorted);
        var deviation = ArrayStatistics.StandardDeviation(_sorted);
        var robust = (Quartile(0.75) - Quartile(0.25)) / 1.34;
        Bandwidth = 0.9 * (robust > 0 ? Math.Min(deviation, robust) : deviation) * Math.Pow(_sorted.Length, -0.2);

        double Quartile(double share) => SortedArrayStatistics.QuantileCustom(_sorted, share, QuantileDefinition.R7);
    }

    /// <summary>Silverman's rule of thumb: 0.9 min(σ, IQR ÷ 1.34) n^−⅕. It is 0 where all observations are equal.</summary>
    public double Bandwidth { get; }

    public ReadOnlySpan<double> Observations => _sorted;

    /// <summary>The distribution function.</summary>
    public double ShareBelow(double x)
    {
        var (first, last) = (CountBelow(x - (Reach * Bandwidth)), CountBelow(x + (Reach * Bandwidth)));
        var count = (double)first;
        for (var i = first; i < last; i++)
        {
            count += Normal.CDF(_sorted[i], Bandwidth, x);
        }

        return count / _sorted.Length;
    }

    /// <summary>An exact draw from the density, which rises with <paramref name="uniform"/> and so can follow a copula.</summary>
    /// <param name="uniform">Picks the observation.</param>
    /// <param name="normal">Independent of <paramref name="uniform"/>; places the draw in that observation's kernel.</param>
    public double Draw(double uniform, double normal) =>
        _sorted[Math.Min((int)(uniform * _sorted.Length), _sorted.Length - 1)] + (Bandwidth * normal);

    /// <summary>Where a value stands among the observations, strictly between 0 and 1. Equal observations share their middle rank.</summary>
    public double Rank(double x) => (CountBelow(x) + CountBelow(Math.BitIncrement(x)) + 1.0) / (2 * (_sorted.Length + 1));

    private int CountBelow(double x)
    {
        var (low, high) = (0, _sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _sorted[middle] < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
