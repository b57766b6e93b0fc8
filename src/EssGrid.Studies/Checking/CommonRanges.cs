namespace EssGrid.Studies.Checking;

/// <summary>The ranges that several kinds have.</summary>
internal static class CommonRanges
{
    public const int LongestText = 2000;
    public const int MostBuses = 200_000;
    public const int MostCycleLifeRows = 1000;

    /// <summary>Of the powers, or the energies, that are tried.</summary>
    public const int MostSizes = 10_000;

    public static Interval Seed { get; } = Interval.NonNegative;

    /// <summary>A yearly rate as a fraction.</summary>
    public static Interval Rate { get; } = Interval.Any.Above(-0.5).Below(1);

    public static Interval LifeYears { get; } = Interval.Positive.AtMost(100);

    /// <summary>The factor on a network file's loads or ratings.</summary>
    public static Interval NetworkScale { get; } = Interval.Positive.AtMost(1000);

    /// <summary>Of a cycle, as a share of the rated energy.</summary>
    public static Interval Depth { get; } = Interval.Positive.AtMost(1);

    public static Interval Cycles { get; } = Interval.Any.AtLeast(1);
}
