using EssGrid.Contracts.Jobs;

namespace EssGrid.Silo.Clients;

/// <summary>
/// A cluster's jobs, by either way of connecting. Every call may be repeated. A <see cref="JobException"/> is the cluster's answer;
/// any other exception means that it could not be reached.
/// </summary>
public interface IJobService
{
    /// <param name="package">The study, as <see cref="Grains.Storage.PackageFormat"/> writes it.</param>
    Task<JobStatus> SubmitAsync(string id, ReadOnlyMemory<byte> package, double? timeLimitSeconds);

    Task<JobStatus[]> ListAsync();

    /// <summary>Answers when the job has ended, or after <paramref name="wait"/> at the latest.</summary>
    Task<JobStatus> GetStatusAsync(string id, TimeSpan wait);

    Task<JobStatus> CancelAsync(string id);

    /// <summary>Removes an ended job. It is no error if there is none.</summary>
    Task DeleteAsync(string id);

    Task<ReadOnlyMemory<byte>> ReadFileAsync(string id, string name);

    /// <summary>What has happened to a job, the oldest first.</summary>
    Task<JobEvent[]> ListEventsAsync(string id) => throw new NotSupportedException();

    Task<SiloLoad[]> ListSilosAsync() => throw new NotSupportedException();
}
