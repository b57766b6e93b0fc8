using Orleans.Concurrency;

namespace EssGrid.Contracts.Jobs;

/// <summary>One job, keyed by its id. Every call may be repeated. A status is null where there is no such job.</summary>
[Alias("essgrid.coordinator")]
public interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Records the job as queued. A job that ended without its full answer is queued again, and keeps its checkpoints.</summary>
    [Alias("submit")]
    Task<JobStatus> SubmitAsync(JobRequest request);

    /// <summary>Starts or resumes the search if it may run and does not, and sets it aside if it runs and may not.</summary>
    [Alias("attend")]
    Task<JobStatus?> AttendAsync(bool mayRun);

    /// <summary>Answers when the job has ended, or after <paramref name="wait"/> at the latest.</summary>
    [Alias("status"), AlwaysInterleave]
    Task<JobStatus?> GetStatusAsync(TimeSpan wait);

    /// <summary>Asks the search to end with the best answer so far.</summary>
    [Alias("conclude")]
    Task ConcludeAsync();

    /// <summary>Ends the job with no answer.</summary>
    [Alias("cancel")]
    Task<JobStatus?> CancelAsync();

    /// <summary>Removes a job that has ended, with its input, checkpoints and results.</summary>
    [Alias("delete"), ResponseTimeout("00:05:00")]
    Task DeleteAsync();
}
