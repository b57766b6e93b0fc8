using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid;

/// <summary>The sample paths of a study: either given or drawn.</summary>
public sealed record GridScenarios(PathLayout Layout, ImmutableArray<GivenPath> Given, DrawnPaths? Drawn);

public sealed record GivenPath(string Name, double Probability, ImmutableArray<double> Values);

/// <summary>Equally likely paths, named from 1.</summary>
public sealed record DrawnPaths(ArtaModel Model, int Count, long Seed);
