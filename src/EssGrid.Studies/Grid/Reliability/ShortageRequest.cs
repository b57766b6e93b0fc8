namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Asks for the shortages in a block of replicates. A replicate is one independent estimate of the expected year: a fresh draw of outages
/// on every given path, or a fresh ARTA path with a few such draws.
/// </summary>
/// <param name="ExtraMw">A constant load that is added.</param>
/// <param name="Systems">For each system that is to meet the same draws, its capacities in service. None has less storage than the next,
/// and all have the same alternatives.</param>
internal sealed record ShortageRequest(int FirstReplicate, int Replicates, double ExtraMw, double[][] Systems)
{
    public static ShortageRequest Unpack(double[] numbers)
    {
        var units = (numbers.Length - 4) / (int)numbers[3];
        double[] System(int index) => numbers.AsSpan(4 + (index * units), units).ToArray();
        return new((int)numbers[0], (int)numbers[1], numbers[2], [.. Enumerable.Range(0, (int)numbers[3]).Select(System)]);
    }

    public double[] Pack() => [FirstReplicate, Replicates, ExtraMw, Systems.Length, .. Systems.SelectMany(capacities => capacities)];
}

/// <summary>One system's shortages in one replicate, for a year. An answer has these for each replicate, system after system.</summary>
/// <param name="UnservedPerExtraMw">What a MW more of constant load would add to the unserved MWh.</param>
internal readonly record struct ShortYear(double Hours, double Days, double UnservedMwh, double UnservedPerExtraMw)
{
    public const int Length = 4;

    public static ShortYear Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    public static ShortYear Read(double[] numbers) => new(numbers[0], numbers[1], numbers[2], numbers[3]);

    public void AddTo(Span<double> sums, double weight)
    {
        sums[0] += weight * Hours;
        sums[1] += weight * Days;
        sums[2] += weight * UnservedMwh;
        sums[3] += weight * UnservedPerExtraMw;
    }
}
