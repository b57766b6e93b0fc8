using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace EssGrid.Core.Scenarios;

/// <summary>
/// An autoregressive-to-anything process (Cario and Nelson 1996) for each period: a Gaussian base process Z of order 2 that
/// couples all the series, mapped to the history's own distributions by x = F⁻¹(Φ(Z)). Made by <see cref="ArtaFit"/>.
/// </summary>
/// <param name="History">The lowest, mean and highest value that each hour has in the history.</param>
/// <param name="Processes">One for each period.</param>
/// <param name="Warnings">What a user should know about the paths.</param>
public sealed record ArtaModel(PathLayout Layout, PathBands History, ImmutableArray<ArtaProcess> Processes, ImmutableArray<string> Warnings)
{
    /// <summary>One path, which depends on the model, the seed and its number alone.</summary>
    public double[] Draw(long seed, int path) => Draw(seed, path, new int[Layout.Series.Length]);

    /// <param name="clipped">For each series, a count of clipped values to add to.</param>
    internal double[] Draw(long seed, int path, int[] clipped)
    {
        var random = new SeededRandom(seed, path);
        var (pathHours, start) = (Layout.Hours(), 0);
        var values = new double[Layout.Series.Length * pathHours];
        for (var period = 0; period < Processes.Length; period++)
        {
            var hours = Layout.Periods[period].Hours;
            Processes[period].Draw(random, hours, values.AsSpan(start), pathHours);
            Processes[period].Summation?.Apply(random, hours, values.AsSpan(start), pathHours, clipped);
            start += hours;
        }

        return values;
    }
}

/// <summary>The process of one period.</summary>
/// <param name="Start">A square root, row by row, of the covariance of the two base values that precede the period.</param>
/// <param name="Steps">Used in turn, over and over: one for each hour of the day, or one for all.</param>
/// <param name="Summation">Null where the process gives levels.</param>
public sealed record ArtaProcess(ImmutableArray<double> Start, ImmutableArray<ArtaStep> Steps, ArtaSummation? Summation = null)
{
    /// <param name="stride">The distance in <paramref name="values"/> from one series to the next.</param>
    internal void Draw(SeededRandom random, int hours, Span<double> values, int stride)
    {
        var count = Steps[0].Marginals.Length;

        // Z(t−1), Z(t−2) and the hour's shocks, end to end, as a row of coefficients expects them.
        var inputs = new double[3 * count];
        var next = new double[2 * count];
        FillNormal(random, next);
        Multiply(Start, next, inputs.AsSpan(0, 2 * count));
        for (var hour = 0; hour < hours; hour++)
        {
            var step = Steps[hour % Steps.Length];
            FillNormal(random, inputs.AsSpan(2 * count));
            Multiply(step.Coefficients, inputs, next.AsSpan(0, count));
            Array.Copy(inputs, 0, inputs, count, count);
            Array.Copy(next, inputs, count);
            for (var series = 0; series < count; series++)
            {
                values[(series * stride) + hour] = Quantile(ImmutableCollectionsMarshal.AsArray(step.Marginals[series])!, next[series]);
            }
        }
    }

    private static void FillNormal(SeededRandom random, Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = random.NextNormal();
        }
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

    /// <summary>F⁻¹(Φ(z)), with observation i at probability (i + ½) ÷ n. That keeps the history's mean and its range.</summary>
    private static double Quantile(double[] sorted, double z)
    {
        if (sorted.Length == 1)
        {
            return sorted[0];
        }

        var position = Math.Clamp((Normal.CDF(0, 1, z) * sorted.Length) - 0.5, 0, sorted.Length - 1);
        var below = Math.Min((int)position, sorted.Length - 2);
        return Math.Min(sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below])), sorted[below + 1]);
    }
}

/// <param name="Coefficients">[A₁ A₂ L], row by row, in Z(t) = A₁ Z(t−1) + A₂ Z(t−2) + L ε(t).</param>
/// <param name="Marginals">For each series, its observations in rising order; one alone where it never varies.</param>
public sealed record ArtaStep(ImmutableArray<double> Coefficients, ImmutableArray<ImmutableArray<double>> Marginals);

/// <summary>Turns differences into levels. Their sum wanders, so it is clipped to the range of the history.</summary>
/// <param name="FirstHours">For each day of the history, every series at midnight. A period starts from one of them.</param>
public sealed record ArtaSummation(
    ImmutableArray<ImmutableArray<double>> FirstHours, ImmutableArray<double> Lowest, ImmutableArray<double> Highest)
{
    internal void Apply(SeededRandom random, int hours, Span<double> values, int stride, int[] clipped)
    {
        var first = FirstHours[random.Next(FirstHours.Length)];
        for (var series = 0; series < first.Length; series++)
        {
            var level = first[series];
            foreach (ref var value in values.Slice(series * stride, hours))
            {
                var change = value;
                value = Math.Clamp(level, Lowest[series], Highest[series]);
                clipped[series] += value == level ? 0 : 1;
                level += change;
            }
        }
    }
}
