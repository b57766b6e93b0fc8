using System.Collections.Concurrent;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Clients;

/// <summary>Asks a job's coordinator for its status. Where that does not answer, it gives the last status known, and says why.</summary>
internal sealed class StatusReader(IGrainFactory grains, IBlobStore blobs)
{
    private const string ForCoordinator = "the silo that coordinates it, which does not answer. Another will take over.";

    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SecondOpinion = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, JobStatus> _unfinished = [];

    /// <returns>Null where there is no such job.</returns>
    public async Task<JobStatus?> ReadAsync(string id, TimeSpan wait)
    {
        var asking = grains.GetGrain<ICoordinatorGrain>(id).GetStatusAsync(wait);
        if (!await SucceedsAsync(asking, wait + Overdue) && asking.Exception?.InnerException is not JobException)
        {
            var (last, waiting) = await AskAroundAsync(id);
            if (!asking.IsCompletedSuccessfully)
            {
                return last is null ? throw new IOException($"Job {id} waits for {waiting}") : _unfinished[id] = last with { Waiting = waiting };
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

    /// <summary>The registry lists no summary, so only the coordinator can say how a job ended.</summary>
    private async Task<(JobStatus? Unfinished, string Waiting)> AskAroundAsync(string id)
    {
        using var patience = new CancellationTokenSource(SecondOpinion);
        var (listing, rounds) = (grains.GetGrain<IRegistryGrain>(0).ListAsync(), blobs.ListAsync(BlobNames.Rounds(id), patience.Token));
        var answered = await Task.WhenAll(SucceedsAsync(listing, SecondOpinion), SucceedsAsync(rounds, SecondOpinion));
        JobStatus?[] known = [answered[0] ? Array.Find(listing.Result, job => job.Id == id) : null, _unfinished.GetValueOrDefault(id)];
        var last = known.Where(job => job?.HasEnded() == false).MaxBy(job => job!.Iteration);
        return answered[1]
            ? (last is null ? null : last with { Iteration = Math.Max(last.Iteration, rounds.Result.Count) }, ForCoordinator)
            : (last, JobStatus.ForStorage);
    }

    private static async Task<bool> SucceedsAsync(Task call, TimeSpan within)
    {
        call.Ignore();
        await call.WaitAsync(within).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.IsCompletedSuccessfully;
    }
}
