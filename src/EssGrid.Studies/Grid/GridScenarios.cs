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
}

public sealed record GivenPath(string Name, double Probability, ImmutableArray<double> Values);

/// <summary>Equally likely paths, named from 1.</summary>
public sealed record DrawnPaths(ArtaModel Model, int Count, long Seed)
{
    /// <summary>Smaller counts to solve first, in rising order. Each starts from the plan of the one before.</summary>
    public ImmutableArray<int>? EarlierCounts { get; init; }

    /// <summary>Ends the sequence at the first count whose bound on the optimality gap, relative to the cost, is no more than this.</summary>
    public double? Tolerance { get; init; }
}
