namespace EssGrid.Contracts.Jobs;

/// <summary>Asks for a study to be run. Its input is already in the blob store.</summary>
/// <param name="TraceParent">The W3C trace context that the job's work belongs to.</param>
[GenerateSerializer, Immutable, Alias("essgrid.job-request")]
public sealed record JobRequest(
    [property: Id(0)] JobInput Input,
    [property: Id(1)] string Name,
    [property: Id(2)] string Kind,
    [property: Id(3)] double? TimeLimitSeconds,
    [property: Id(4)] string? TraceParent);

/// <summary>Names a job's stored input.</summary>
/// <param name="Sha256">The hash of the input's content.</param>
[GenerateSerializer, Immutable, Alias("essgrid.job-input")]
public sealed record JobInput([property: Id(0)] string JobId, [property: Id(1)] string Sha256);
