namespace EssGrid.Core.Scenarios;

/// <summary>A period of a path, and the part of the history that it is fitted to. It starts at midnight.</summary>
/// <param name="Months">From 1 to 12.</param>
/// <param name="Weight">How often it occurs, relative to the other periods.</param>
public sealed record ArtaPeriod(string Name, ImmutableArray<int> Months, int Hours = HistoryDay.Hours, double Weight = 1)
{
    /// <summary>One day for each season.</summary>
    public static ImmutableArray<ArtaPeriod> Seasons { get; } =
        [new("spring", [3, 4, 5]), new("summer", [6, 7, 8]), new("fall", [9, 10, 11]), new("winter", [12, 1, 2])];
}

/// <summary>What the base process stands for.</summary>
public enum ArtaTransform
{
    /// <summary>The values themselves, with a marginal and coefficients for each hour of the day.</summary>
    Levels,

    /// <summary>The change from hour to hour, with one marginal and one set of coefficients for all hours (Park 2021).</summary>
    Differences,
}
