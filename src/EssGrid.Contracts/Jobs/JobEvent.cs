namespace EssGrid.Contracts.Jobs;

/// <summary>Something that happened to a job.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.job-event")]
public sealed record JobEvent([property: Id(0)] DateTimeOffset At, [property: Id(1)] string Text);
