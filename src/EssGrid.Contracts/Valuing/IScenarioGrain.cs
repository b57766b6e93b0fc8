using EssGrid.Contracts.Jobs;

namespace EssGrid.Contracts.Valuing;

/// <summary>Values pairs of scenario and candidates for one job on one silo, and keeps their warm starts there.</summary>
[Alias("essgrid.scenario")]
public interface IScenarioGrain : IGrainWithStringKey
{
    /// <summary>Opens the study on this silo.</summary>
    /// <returns>How many solves the silo runs at once.</returns>
    [Alias("prepare"), ResponseTimeout("00:10:00")]
    Task<int> PrepareAsync(JobInput input);

    /// <returns>One outcome for each solve.</returns>
    [Alias("value"), ResponseTimeout("20.00:00:00")]
    Task<SolveOutcome[]> ValueAsync(SolveBatch batch, CancellationToken cancellation);

    /// <summary>Gives up some warm starts to the silo that will solve them from now on.</summary>
    /// <returns>Each one packed; null where there is none.</returns>
    [Alias("hand-over"), ResponseTimeout("00:00:02")]
    Task<byte[]?[]> HandOverAsync(SolveKey[] keys);

    /// <summary>Stops the job's solves on this silo and frees what they kept.</summary>
    [Alias("release")]
    Task ReleaseAsync();
}

/// <param name="Holder">Another silo that has the batch's warm starts.</param>
[GenerateSerializer, Immutable, Alias("essgrid.solve-batch")]
public sealed record SolveBatch(
    [property: Id(0)] JobInput Input,
    [property: Id(1)] Solve[] Solves,
    [property: Id(2)] string? TraceParent,
    [property: Id(3)] SiloAddress? Holder);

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
