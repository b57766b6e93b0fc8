namespace EssGrid.Grains.Jobs;

/// <summary>
/// Decides which jobs run. The oldest few have the places. Beside them, each later job in turn runs on trial for a short while:
/// a small one finishes, and a large one goes back to the queue with its checkpoints.
/// </summary>
internal static class Admission
{
    /// <returns>The ids of the jobs that may run, and the list with any new trial noted.</returns>
    public static (HashSet<string> MayRun, ImmutableList<QueueEntry> Jobs) Decide(
        ImmutableList<QueueEntry> jobs,
        EngineOptions options,
        DateTimeOffset now)
    {
        var unfinished = jobs.Where(job => !job.Status.HasEnded()).ToList();
        var mayRun = unfinished.Take(options.MaxJobs).Select(job => job.Status.Id).ToHashSet();
        if (unfinished.Skip(options.MaxJobs).FirstOrDefault(job => !(job.TrialEnds <= now)) is { } onTrial)
        {
            mayRun.Add(onTrial.Status.Id);
            jobs = onTrial.TrialEnds is null ? jobs.Replace(onTrial, onTrial with { TrialEnds = now + options.Trial }) : jobs;
        }

        return (mayRun, jobs);
    }
}
