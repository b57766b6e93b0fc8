using EssGrid.Contracts.Jobs;
using Orleans.Storage;

namespace EssGrid.Grains.Jobs;

internal abstract record StoredState
{
    /// <summary>Counts the writes, which tells a record that the storage has lost from one that another activation has written.</summary>
    public long Revision { get; init; }

    /// <summary>Writes the next revision and returns it; also where the storage has lost the last one, as a killed Azurite does.</summary>
    public static async Task<T> WriteAsync<T>(IPersistentState<T> stored, T last, T next)
        where T : StoredState
    {
        stored.State = next = next with { Revision = last.Revision + 1 };
        try
        {
            await stored.WriteStateAsync();
        }
        catch (InconsistentStateException)
        {
            await stored.ReadStateAsync();
            if (stored.RecordExists && stored.State.Revision >= last.Revision)
            {
                throw;
            }

            stored.State = next;
            await stored.WriteStateAsync();
        }

        return next;
    }
}

/// <summary>A coordinator's state. It is written when the job's state changes; the rounds are in the journal.</summary>
internal sealed record StoredJob : StoredState
{
    public JobRequest? Request { get; init; }

    public JobStatus? Status { get; init; }

    /// <summary>How often the search has been started since it last finished a round.</summary>
    public int FruitlessStarts { get; init; }

    /// <summary>Null in what version 0.1.0 wrote.</summary>
    public ImmutableList<JobEvent>? Events { get; init; }
}

/// <summary>The registry's state.</summary>
internal sealed record StoredQueue : StoredState
{
    /// <summary>In order of submission.</summary>
    public ImmutableList<QueueEntry> Jobs { get; init; } = [];
}

/// <param name="TrialEnds">Set when the job is first let run ahead of its turn.</param>
internal sealed record QueueEntry(JobStatus Status, DateTimeOffset? TrialEnds)
{
    /// <summary>Its present turn, or its last.</summary>
    public Turn? Turn { get; init; }

    /// <summary>What the job is submitted with again, should its coordinator have no record. Null once it has ended.</summary>
    public JobRequest? Request { get; init; }
}

/// <summary>A job keeps its place until this time, and beyond it until it has finished an iteration.</summary>
/// <param name="Number">Counts the job's turns.</param>
internal sealed record Turn(DateTimeOffset Ends, int FromIteration, int Number);
