namespace EssGrid.Contracts.Valuing;

/// <summary>One block of candidates in one scenario.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.solve")]
public sealed record Solve([property: Id(0)] SolveKey Key, [property: Id(1)] int Measure, [property: Id(2)] double[][] Candidates);

/// <summary>What links a solve to the one of the round before, whose warm start it inherits.</summary>
/// <param name="Repeat">Counts the round's earlier solves of the same scenario and block, so that no two race for one warm start.</param>
[GenerateSerializer, Immutable, Alias("essgrid.solve-key")]
public readonly record struct SolveKey(
    [property: Id(0)] int Stage,
    [property: Id(1)] int Scenario,
    [property: Id(2)] int Block,
    [property: Id(3)] int Repeat);

/// <param name="IsWarm">Whether the silo now holds a warm start for the solve.</param>
[GenerateSerializer, Immutable, Alias("essgrid.solve-outcome")]
public sealed record SolveOutcome(
    [property: Id(0)] double[] Summed,
    [property: Id(1)] double[] Kept,
    [property: Id(2)] double Seconds,
    [property: Id(3)] bool IsWarm);
