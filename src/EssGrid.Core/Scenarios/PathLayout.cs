namespace EssGrid.Core.Scenarios;

/// <summary>The shape that all sample paths of a study share. A path is one array: each series in turn, over all periods.</summary>
public sealed record PathLayout(ImmutableArray<Period> Periods, ImmutableArray<string> Series)
{
    public const double HoursPerYear = 8760;

    /// <summary>The hours in one path.</summary>
    public int Hours() => Periods.Sum(period => period.Hours);

    /// <summary>The hour of the path at which a period starts.</summary>
    public int Start(int period) => Periods.Take(period).Sum(earlier => earlier.Hours);

    /// <summary>How many hours of a year each hour of a period stands for.</summary>
    public double HourWeight(int period) =>
        HoursPerYear * Periods[period].Weight / Periods.Sum(each => each.Weight * each.Hours);
}

/// <summary>A run of consecutive hours, such as a summer day.</summary>
/// <param name="Weight">How often it occurs, relative to the other periods.</param>
public sealed record Period(string Name, int Hours, double Weight = 1);

/// <summary>The spread of many paths, each array laid out as a path is.</summary>
public sealed record PathBands(ImmutableArray<double> Low, ImmutableArray<double> Mean, ImmutableArray<double> High);
