using Orleans.Concurrency;

namespace EssGrid.Contracts.Jobs;

/// <summary>The cluster's list and queue of jobs. There is one, with key 0. Every call may be repeated.</summary>
[Alias("essgrid.registry")]
public interface IRegistryGrain : IGrainWithIntegerKey
{
    [Alias("submit")]
    Task<JobStatus> SubmitAsync(JobRequest request);

    /// <summary>All jobs in order of submission, as they stood at most a second ago, without their summaries.</summary>
    [Alias("list"), AlwaysInterleave]
    Task<JobStatus[]> ListAsync();

    [Alias("cancel")]
    Task<JobStatus?> CancelAsync(string id);

    [Alias("delete"), ResponseTimeout("00:05:00")]
    Task DeleteAsync(string id);

    /// <summary>Brings the registry to life, and with it every unfinished job.</summary>
    [Alias("wake"), AlwaysInterleave]
    Task WakeAsync();
}
