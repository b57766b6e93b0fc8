using System.Collections.Concurrent;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Clients;

/// <summary>Asks a job's coordinator for its status. Where that does not answer, it gives the last status known, and says why.</summary>
internal sealed class StatusReader(IGrainFactory grains, IBlobStore blobs)
{
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SecondOpinion = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, JobStatus> _unfinished = [];

    /// <returns>Null where there is no such job.</returns>
    public async Task<JobStatus?> ReadAsync(string id, TimeSpan wait)
    {
        var asking = grains.GetGrain<ICoordinatorGrain>(id).GetStatusAsync(wait);
        if (!await SucceedsAsync(asking, wait + Overdue) && asking.Exception?.InnerException is not JobException)
        {
            var listing = grains.GetGrain<IRegistryGrain>(0).ListAsync();
            var storing = SucceedsAsync(blobs.ReadAsync(BlobNames.Round(id, 0), CancellationToken.None), SecondOpinion);
            var listed = await SucceedsAsync(listing, SecondOpinion) ? Array.Find(listing.Result, job => job.Id == id) : null;
            var waiting = await storing ? "the silo that coordinates it, which does not answer. Another will take over." : JobStatus.ForStorage;
            if (!asking.IsCompletedSuccessfully)
            {
                // The list has no summary and no files, so only the coordinator can say how a job ended.
                return new[] { listed, _unfinished.GetValueOrDefault(id) }.Where(job => job?.HasEnded() == false).MaxBy(job => job!.Iteration) is { } last
                    ? last with { Waiting = waiting }
                    : throw new IOException($"Job {id} waits for {waiting}");
            }
        }

        var status = await asking;
        if (status?.HasEnded() == false)
        {
            return _unfinished[id] = status;
        }

        _unfinished.TryRemove(id, out _);
        return status;
    }

    private static async Task<bool> SucceedsAsync(Task call, TimeSpan within)
    {
        call.Ignore();
        await call.WaitAsync(within).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.IsCompletedSuccessfully;
    }
}
