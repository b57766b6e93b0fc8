using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Valuing;

/// <summary>One scenario × candidate; or a block of them, where one costs too little to be worth a grain. Its key names them.</summary>
[Alias("essgrid.pair")]
internal interface IPairGrain : IGrainWithStringKey
{
    /// <summary>A repeated call gets the first one's answer, for as long as the round is not stored.</summary>
    [Alias("value"), ResponseTimeout("20.00:00:00")]
    Task<PairAnswer> ValueAsync(PairRequest request, CancellationToken cancellation);
}

/// <param name="Holder">The silo that has the solves' warm starts, if one does.</param>
/// <param name="Round">The number that the round will be stored under.</param>
/// <param name="StoredRounds">How many of the job's rounds are stored.</param>
[GenerateSerializer, Immutable, Alias("essgrid.pair-request")]
internal sealed record PairRequest(
    [property: Id(0)] JobInput Input,
    [property: Id(1)] Solve[] Solves,
    [property: Id(2)] SiloAddress? Holder,
    [property: Id(3)] int Round,
    [property: Id(4)] int StoredRounds,
    [property: Id(5)] string? TraceParent);

/// <param name="Outcomes">One for each solve.</param>
[GenerateSerializer, Immutable, Alias("essgrid.pair-answer")]
internal sealed record PairAnswer([property: Id(0)] SiloAddress Silo, [property: Id(1)] SolveOutcome[] Outcomes);
