using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace EssGrid.Core.Scenarios;

/// <summary>
/// An autoregressive-to-anything process (Cario and Nelson 1996) for each period: a Gaussian base process Z of order 2 that
/// couples all the series, mapped to the history's own distributions by x = F⁻¹(Φ(Z)). Made by <see cref="ArtaFit"/>.
/// </summary>
/// <param name="History">The lowest, mean and highest value that each hour has in the history.</param>
/// <param name="Processes">One for each period; or for each season, where a path is a whole year.</param>
/// <param name="Warnings">What a user should know about the paths.</param>
public sealed record ArtaModel(PathLayout Layout, PathBands History, ImmutableArray<ArtaProcess> Processes, ImmutableArray<string> Warnings)
{
    /// <summary>Where a path is a whole year: the distributions of each month, from January. See <see cref="ArtaYear"/>.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal ImmutableArray<ArtaMonth>? Months { get; init; }

    /// <summary>One path, which depends on the model, the seed and its number alone.</summary>
    public double[] Draw(long seed, int path) => Draw(seed, path, new int[Layout.Series.Length]);

    /// <param name="clipped">For each series, a count of clipped values to add to.</param>
    internal double[] Draw(long seed, int path, int[] clipped)
    {
        var random = new SeededRandom(seed, path);
        var (pathHours, start) = (Layout.Hours(), 0);
        var values = new double[Layout.Series.Length * pathHours];
        if (Months is { } months)
        {
            ArtaYear.Draw(Processes, months, random, pathHours, values);
            return values;
        }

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
        var walk = new BaseWalk(this, random);
        for (var hour = 0; hour < hours; hour++)
        {
            var step = Steps[hour % Steps.Length];
            var probabilities = walk.Next(step);
            for (var series = 0; series < probabilities.Length; series++)
            {
                values[(series * stride) + hour] = BaseWalk.Quantile(ImmutableCollectionsMarshal.AsArray(step.Marginals[series])!, probabilities[series]);
            }
        }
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
