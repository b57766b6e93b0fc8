using System.Collections.Concurrent;
using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains.Jobs;

/// <summary>Logs what happens to the jobs that are coordinated on this silo, and holds it until each one's coordinator takes it.</summary>
internal sealed class JobEvents(ILocalSiloDetails local, TimeProvider time, ILogger<JobEvents> logger)
{
    private const int MostKept = 500;
    private const int FirstKept = 50;

    private readonly ConcurrentDictionary<string, ConcurrentQueue<JobEvent>> _untaken = [];

    private string Here => $"silo {local.SiloAddress.Endpoint}";

    /// <summary>Adds a job's new events to its earlier ones. A long list loses its middle.</summary>
    public ImmutableList<JobEvent> Take(string id, ImmutableList<JobEvent> earlier)
    {
        var all = _untaken.TryRemove(id, out var untaken) ? earlier.AddRange(untaken) : earlier;
        return all.Count > MostKept ? all.RemoveRange(FirstKept, all.Count - MostKept) : all;
    }

    public void Queued(string id, int iteration)
    {
        logger.Queued(id);
        Note(id, iteration == 0 ? "Queued." : $"Queued, with {iteration} iterations stored.");
    }

    public void Started(string id, int iteration)
    {
        logger.Started(id, iteration);
        Note(id, $"Started on {Here}, from iteration {iteration}.");
    }

    public void HandedOver(string id, int iteration)
    {
        logger.HandedOver(id, iteration);
        Note(id, $"Handed over at iteration {iteration}, since {Here} is stopping.");
    }

    public void Interrupted(string id, string reason)
    {
        logger.Interrupted(id, reason);
        Note(id, $"Interrupted, and will go on from its checkpoints. {reason}");
    }

    public void LostSilo(string id, SiloAddress silo, string reason)
    {
        logger.LostSilo(id, silo, reason);
        Note(id, $"Goes on without silo {silo.Endpoint} for now. {reason}");
    }

    public void Ended(JobStatus status)
    {
        logger.Ended(status.Id, status.State, status.Iteration, status.Error ?? "");
        Note(status.Id, $"{status.State} at iteration {status.Iteration}. {status.Error}".TrimEnd());
    }

    /// <summary>Notes a change of phase, and the start and end of a wait.</summary>
    public void Progressed(JobStatus? before, JobStatus now)
    {
        if (now.Waiting != before?.Waiting)
        {
            Note(now.Id, now.Waiting is null ? "The wait is over." : $"Waits for {now.Waiting}");
        }

        if (now.Phase is not null && now.Phase != before?.Phase)
        {
            Note(now.Id, $"At iteration {now.Iteration}: {now.Phase}.");
        }
    }

    private void Note(string id, string text) => _untaken.GetOrAdd(id, _ => []).Enqueue(new(time.GetUtcNow(), text));
}
