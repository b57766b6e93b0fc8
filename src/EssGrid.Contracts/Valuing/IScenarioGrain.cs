using EssGrid.Contracts.Jobs;

namespace EssGrid.Contracts.Valuing;

/// <summary>Values pairs of scenario and candidates for one job on one silo, and keeps their warm starts there.</summary>
[Alias("essgrid.scenario")]
[Obsolete("A grain for each scenario × candidate does this work, and no silo answers this contract.")]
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
[Obsolete("A grain for each scenario × candidate does this work, and no silo answers this contract.")]
public sealed record SolveBatch(
    [property: Id(0)] JobInput Input,
    [property: Id(1)] Solve[] Solves,
    [property: Id(2)] string? TraceParent,
    [property: Id(3)] SiloAddress? Holder);
