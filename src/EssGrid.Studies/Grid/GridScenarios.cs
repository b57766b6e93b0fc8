using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid;

/// <summary>The sample paths of a study.</summary>
public sealed record GridScenarios(PathLayout Layout, ImmutableArray<GivenPath> Given);

public sealed record GivenPath(string Name, double Probability, ImmutableArray<double> Values);
