using System.Text.Json.Serialization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid;

/// <summary>The sample paths of a study: either given or drawn.</summary>
public sealed record GridScenarios(PathLayout Layout, ImmutableArray<GivenPath> Given, DrawnPaths? Drawn)
{
    /// <summary>How many weighted paths are to stand for all of them; null to use them all.</summary>
    public int? ReduceTo { get; init; }

    /// <summary>On a cluster, the values of the given paths, which then have none themselves.</summary>
    internal StoredPaths? Stored { get; init; }

    /// <summary>Null where no unit's outages are drawn, for the plan or for its adequacy.</summary>
    [JsonInclude]
    internal OutageDraws? Outages { get; init; }

    /// <summary>The date on which the paths start, in the year of one of them; null where they start on different days, or on none.</summary>
    [JsonInclude]
    internal DateOnly? FirstDay { get; init; }

    internal int Paths => Drawn?.Count ?? Given.Length;

    internal int ScenariosPerPath => Math.Max(1, Outages?.Draws ?? 0);

    /// <summary>Whether some period has two weeks or more. Such a study is started, searched and reported in ways of its own.</summary>
    internal bool HasLongPeriods => Layout.Periods.Any(period => period.Hours >= 2 * GridModel.HoursOfWeek);
}

/// <param name="Draws">How often the plan meets each path, with other outages each time; 0 for once, with none.</param>
internal sealed record OutageDraws(int Draws, long Seed);

public sealed record GivenPath(string Name, double Probability, ImmutableArray<double> Values)
{
    /// <summary>Whether it is a common year among leap years, whose 29 February only fills a gap.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool LacksLeapDay { get; init; }
}

/// <summary>Equally likely paths, named from 1.</summary>
public sealed record DrawnPaths(ArtaModel Model, int Count, long Seed)
{
    /// <summary>Smaller counts to solve first, in rising order. Each starts from the plan of the one before.</summary>
    public ImmutableArray<int>? EarlierCounts { get; init; }

    /// <summary>Ends the sequence at the first count whose bound on the optimality gap, relative to the cost, is no more than this.</summary>
    public double? Tolerance { get; init; }
}
