using EssGrid.Contracts.Jobs;

namespace EssGrid.Grains.Jobs;

/// <summary>A coordinator's state. It is written when the job's state changes; the rounds are in the journal.</summary>
internal sealed record StoredJob
{
    public JobRequest? Request { get; init; }

    public JobStatus? Status { get; init; }

    /// <summary>How often the search has been started since it last finished a round.</summary>
    public int FruitlessStarts { get; init; }
}

/// <summary>The registry's state.</summary>
internal sealed record StoredQueue
{
    /// <summary>In order of submission.</summary>
    public ImmutableList<QueueEntry> Jobs { get; init; } = [];
}

/// <param name="TrialEnds">Set when the job is first let run ahead of its turn.</param>
internal sealed record QueueEntry(JobStatus Status, DateTimeOffset? TrialEnds);
