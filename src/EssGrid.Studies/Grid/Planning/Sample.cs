namespace EssGrid.Studies.Grid.Planning;

/// <summary>Some of a study's scenarios, by number, with their probabilities.</summary>
internal sealed record Sample(int[] Paths, double[] Probabilities)
{
    public int Count => Paths.Length;

    public static Sample Even(int first, int count) =>
        new([.. Enumerable.Range(first, count)], [.. Enumerable.Repeat(1.0 / count, count)]);

    public static Sample Of(GridScenarios scenarios)
    {
        var (draws, count) = (scenarios.ScenariosPerPath, scenarios.Paths * scenarios.ScenariosPerPath);
        return scenarios.Drawn is not null
            ? Even(0, count)
            : new([.. Enumerable.Range(0, count)], [.. scenarios.Given.SelectMany(path => Enumerable.Repeat(path.Probability / draws, draws))]);
    }

    public static Sample Read(double[] numbers)
    {
        var count = numbers.Length / 2;
        return new([.. numbers[..count].Select(path => (int)path)], numbers[count..]);
    }

    public double[] Write() => [.. Paths.Select(path => (double)path), .. Probabilities];

    /// <summary>The first paths, as a sample of their own.</summary>
    public Sample First(int count) => Part([.. Enumerable.Range(0, Count).Take(count)]);

    /// <summary>The most probable paths, or of equals the first, as a sample of their own.</summary>
    public Sample Likeliest(int count) =>
        Part([.. Enumerable.Range(0, Count).OrderByDescending(i => Probabilities[i]).Take(count).Order()]);

    public double Mean(IReadOnlyList<double> values) => Probabilities.Select((probability, i) => probability * values[i]).Sum();

    /// <summary>
    /// The probabilities under which the mean of these costs is what the risk attitude makes of them: the worst paths weigh more.
    /// </summary>
    public Sample Tilted(IReadOnlyList<double> costs, Risk? risk)
    {
        if (risk is null)
        {
            return this;
        }

        var tilted = new double[Count];
        var tailLeft = 1 - risk.Level;
        foreach (var i in DearestFirst(costs))
        {
            var inTail = Math.Min(tailLeft, Probabilities[i]);
            tailLeft -= inTail;
            tilted[i] = ((1 - risk.Weight) * Probabilities[i]) + (risk.Weight * inTail / (1 - risk.Level));
        }

        return this with { Probabilities = tilted };
    }

    /// <summary>The least cost that is exceeded with a probability of at most 1 − level.</summary>
    public double ValueAtRisk(IReadOnlyList<double> costs, double level)
    {
        var tailLeft = 1 - level;
        foreach (var i in DearestFirst(costs))
        {
            tailLeft -= Probabilities[i];
            if (tailLeft < -1e-12)
            {
                return costs[i];
            }
        }

        return costs.Min();
    }

    private Sample Part(int[] chosen)
    {
        var total = chosen.Sum(i => Probabilities[i]);
        return new([.. chosen.Select(i => Paths[i])], [.. chosen.Select(i => Probabilities[i] / total)]);
    }

    private IEnumerable<int> DearestFirst(IReadOnlyList<double> costs) => Enumerable.Range(0, Count).OrderByDescending(i => costs[i]);
}
