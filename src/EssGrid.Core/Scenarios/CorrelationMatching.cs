using MathNet.Numerics.Distributions;

namespace EssGrid.Core.Scenarios;

/// <summary>
/// Finds the correlation that two standard normals need for their images under F⁻¹(Φ(·)) to have a given one (Cario and Nelson 1996).
/// By Mehler's formula the images' correlation is Σ aₖ bₖ ρᵏ, where a and b are the normalised Hermite coefficients of the two maps.
/// It rises with ρ, so bisection inverts it.
/// </summary>
internal sealed class CorrelationMatching
{
    private const int Terms = 24;
    private const int PointsPerGap = 4;
    private const int Bisections = 20;

    /// <summary>For each term k and each gap between neighbouring observations, the mean of φ(z) Heₖ₋₁(z) ÷ √k! across that gap.</summary>
    private readonly double[][] _basis = new double[Terms][];

    /// <param name="observations">How many values each marginal has.</param>
    public CorrelationMatching(int observations)
    {
        for (var k = 0; k < Terms; k++)
        {
            _basis[k] = new double[observations - 1];
        }

        for (var point = 0; point < PointsPerGap * (observations - 1); point++)
        {
            var z = Normal.InvCDF(0, 1, (0.5 + ((point + 0.5) / PointsPerGap)) / observations);
            var (previous, current) = (0.0, Normal.PDF(0, 1, z));
            for (var k = 0; k < Terms; k++)
            {
                _basis[k][point / PointsPerGap] += current / Math.Sqrt(k + 1) / PointsPerGap;
                (previous, current) = (current, ((z * current) - (Math.Sqrt(k) * previous)) / Math.Sqrt(k + 1));
            }
        }
    }

    /// <summary>The base correlation that gives the target, or the nearest to it that the two marginals allow.</summary>
    public static double Match(double[] first, double[] second, double target)
    {
        if (target == 0)
        {
            return 0;
        }

        var (low, high) = (-1.0, 1.0);
        for (var i = 0; i < Bisections; i++)
        {
            var (middle, reached) = ((low + high) / 2, 0.0);
            for (var k = Terms - 1; k >= 0; k--)
            {
                reached = (reached + (first[k] * second[k])) * middle;
            }

            (low, high) = reached < target ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>The Hermite coefficients of an empirical marginal, of length 1; all zero for a constant.</summary>
    public double[] Expand(double[] sorted)
    {
        var coefficients = new double[Terms];
        var range = sorted[^1] - sorted[0];
        if (range == 0)
        {
            return coefficients;
        }

        var squares = 0.0;
        for (var k = 0; k < Terms; k++)
        {
            var (basis, sum) = (_basis[k], 0.0);
            for (var gap = 0; gap < basis.Length; gap++)
            {
                sum += (sorted[gap + 1] - sorted[gap]) * basis[gap];
            }

            coefficients[k] = sum / range;
            squares += coefficients[k] * coefficients[k];
        }

        for (var k = 0; k < Terms; k++)
        {
            coefficients[k] /= Math.Sqrt(squares);
        }

        return coefficients;
    }
}
