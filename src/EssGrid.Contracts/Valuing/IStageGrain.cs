using EssGrid.Contracts.Jobs;

namespace EssGrid.Contracts.Valuing;

/// <summary>One planning stage of a job, on the coordinator's silo. It calls a round's pairs and adds up what comes back.</summary>
[Alias("essgrid.stage")]
public interface IStageGrain : IGrainWithStringKey
{
    /// <returns>One total for each of the request's valuations.</returns>
    [Alias("value"), ResponseTimeout("20.00:00:00")]
    Task<StageTotal[]> ValueAsync(StageRequest request, CancellationToken cancellation);

    /// <summary>How many scenarios of the present round have been valued.</summary>
    [Alias("count")]
    Task<int> CountValuedAsync();

    [Alias("release")]
    Task ReleaseAsync();
}

[GenerateSerializer, Immutable, Alias("essgrid.stage-request")]
public sealed record StageRequest(
    [property: Id(0)] JobInput Input,
    [property: Id(1)] int Stage,
    [property: Id(2)] StageValuation[] Valuations,
    [property: Id(3)] string? TraceParent)
{
    /// <summary>The number that the round will be stored under. Its pairs keep their answers until it is.</summary>
    [Id(4)]
    public int Round { get; init; }

    /// <summary>How many of the job's rounds are stored.</summary>
    [Id(5)]
    public int StoredRounds { get; init; }
}

/// <summary>Some candidates, to be valued over some weighted scenarios and added up in groups.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.stage-valuation")]
public sealed record StageValuation(
    [property: Id(0)] int Measure,
    [property: Id(1)] int[] Scenarios,
    [property: Id(2)] double[] Weights,
    [property: Id(3)] double[][] Candidates,
    [property: Id(4)] int Groups,
    [property: Id(5)] int CandidatesPerCall);

/// <param name="Sums">One for each group.</param>
/// <param name="Kept">One for each scenario.</param>
[GenerateSerializer, Immutable, Alias("essgrid.stage-total")]
public sealed record StageTotal([property: Id(0)] double[][] Sums, [property: Id(1)] double[][] Kept);
