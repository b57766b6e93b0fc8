namespace EssGrid.Grains.Jobs;

/// <summary>
/// Decides which jobs run. A few have the places, and pass them on in turn. Beside them as many again run on trial for a short while,
/// the latest first: a small one finishes, and a large one goes back to the queue with its checkpoints.
/// </summary>
internal static class Admission
{
    /// <summary>A job that is set aside loses its warm starts and the round in hand, so turns are long.</summary>
    private const int TrialsInATurn = 5;

    /// <returns>The ids of the jobs that may run, and the list with any new turn or trial noted.</returns>
    public static (HashSet<string> MayRun, ImmutableList<QueueEntry> Jobs) Decide(
        ImmutableList<QueueEntry> jobs,
        EngineOptions options,
        DateTimeOffset now)
    {
        bool IsInTurn(QueueEntry job) => job.Turn is { } turn && (now < turn.Ends || job.Status.Iteration <= turn.FromIteration);

        // Those that have waited longest come first, and so those whose turn has just ended come last.
        var unfinished = jobs.Where(job => !job.Status.HasEnded())
            .OrderBy(job => IsInTurn(job) ? DateTimeOffset.MinValue : job.Turn?.Ends ?? job.Status.SubmittedAt)
            .ThenBy(job => job.Turn?.Number)
            .ToList();
        var placed = unfinished.Take(options.MaxJobs).ToList();
        var onTrial = unfinished.Skip(options.MaxJobs).Where(job => job.Turn is null && !(job.TrialEnds <= now)).TakeLast(options.MaxJobs).ToList();
        foreach (var job in placed.Where(job => !IsInTurn(job)))
        {
            var turn = new Turn(now + (TrialsInATurn * options.Trial), job.Status.Iteration, 1 + (job.Turn?.Number ?? 0));
            jobs = jobs.Replace(job, job with { Turn = turn });
        }

        foreach (var job in onTrial.Where(job => job.TrialEnds is null))
        {
            jobs = jobs.Replace(job, job with { TrialEnds = now + options.Trial });
        }

        return ([.. placed.Concat(onTrial).Select(job => job.Status.Id)], jobs);
    }
}
