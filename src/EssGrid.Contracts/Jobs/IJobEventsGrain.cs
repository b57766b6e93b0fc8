using Orleans.Concurrency;

namespace EssGrid.Contracts.Jobs;

/// <summary>A job's coordinator, as the keeper of its events.</summary>
[Alias("essgrid.job-events")]
internal interface IJobEventsGrain : IGrainWithStringKey
{
    /// <returns>The oldest first; null where there is no such job.</returns>
    [Alias("list"), AlwaysInterleave]
    Task<JobEvent[]?> ListEventsAsync();
}
