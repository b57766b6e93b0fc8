using EssGrid.Studies.Grid.Scenarios;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>One stage's grid, with given capacities, in one scenario.</summary>
internal sealed record Run(Scenario Scenario, int Stage, double[] Capacities, CancellationToken Cancellation);
