using MathNet.Numerics.Distributions;

namespace EssGrid.Core.Scenarios;

/// <summary>Follows an ARTA model's Gaussian base process from hour to hour.</summary>
internal sealed class BaseWalk
{
    private readonly SeededRandom _random;
    private readonly int _count;

    /// <summary>Z(t−1), Z(t−2) and the hour's shocks, end to end, as a row of coefficients expects them.</summary>
    private readonly double[] _inputs;
    private readonly double[] _next;

    public BaseWalk(ArtaProcess process, SeededRandom random)
    {
        (_random, _count) = (random, process.Steps[0].Marginals.Length);
        (_inputs, _next) = (new double[3 * _count], new double[2 * _count]);
        FillNormal(_next);
        Multiply(process.Start, _next, _inputs.AsSpan(0, 2 * _count));
    }

    /// <summary>F⁻¹, with observation i at probability (i + ½) ÷ n. That keeps the history's mean and its range.</summary>
    public static double Quantile(double[] sorted, double probability)
    {
        if (sorted.Length == 1)
        {
            return sorted[0];
        }

        var position = Math.Clamp((probability * sorted.Length) - 0.5, 0, sorted.Length - 1);
        var below = Math.Min((int)position, sorted.Length - 2);
        return Math.Min(sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below])), sorted[below + 1]);
    }

    /// <summary>Φ(Z) of each series in the next hour. They hold until the next call.</summary>
    public ReadOnlySpan<double> Next(ArtaStep step)
    {
        var next = _next.AsSpan(0, _count);
        FillNormal(_inputs.AsSpan(2 * _count));
        Multiply(step.Coefficients, _inputs, next);
        Array.Copy(_inputs, 0, _inputs, _count, _count);
        next.CopyTo(_inputs);
        foreach (ref var value in next)
        {
            value = Normal.CDF(0, 1, value);
        }

        return next;
    }

    // A plain loop: a vectorised sum would round differently from one processor to another, and so would the paths.
    private static void Multiply(ImmutableArray<double> matrix, ReadOnlySpan<double> vector, Span<double> product)
    {
        for (var i = 0; i < product.Length; i++)
        {
            var row = matrix.AsSpan(i * vector.Length, vector.Length);
            var sum = 0.0;
            for (var j = 0; j < row.Length; j++)
            {
                sum += row[j] * vector[j];
            }

            product[i] = sum;
        }
    }

    private void FillNormal(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = _random.NextNormal();
        }
    }
}
