using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Jobs;

/// <summary>A job's checkpoints: one blob a round, numbered from 1, never changed once written.</summary>
internal sealed class Journal
{
    private readonly IBlobStore _blobs;
    private readonly string _jobId;
    private readonly List<Checkpoint> _earlier;

    /// <summary>A search may ask the same thing twice, and gets the answers again in the order that it first got them.</summary>
    private readonly Dictionary<string, Queue<Checkpoint>> _unused;

    private Journal(IBlobStore blobs, string jobId, List<Checkpoint> earlier)
    {
        (_blobs, _jobId, _earlier, Count) = (blobs, jobId, earlier, earlier.Count);
        _unused = earlier.GroupBy(each => each.RequestHash).ToDictionary(group => group.Key, group => new Queue<Checkpoint>(group));
    }

    public int Count { get; private set; }

    public static async Task<int> CountAsync(IBlobStore blobs, string jobId, CancellationToken cancellation) =>
        (await blobs.ListAsync(BlobNames.Rounds(jobId), cancellation)).Count;

    /// <summary>Reads the rounds up to the first that is missing or damaged. Those after it built on it, so they are removed.</summary>
    public static async Task<Journal> OpenAsync(IBlobStore blobs, string jobId, CancellationToken cancellation)
    {
        var names = await blobs.ListAsync(BlobNames.Rounds(jobId), cancellation);
        if (names.Count == 0)
        {
            return new(blobs, jobId, []);
        }

        var read = new Checkpoint?[names.Count];
        await Parallel.ForAsync(
            0,
            read.Length,
            new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation },
            async (i, token) => read[i] = Checkpoint.Read(await blobs.ReadAsync(BlobNames.Round(jobId, i + 1), token)));

        var whole = read.TakeWhile(each => each is not null).OfType<Checkpoint>().ToList();
        foreach (var name in names.Except(Enumerable.Range(1, whole.Count).Select(number => BlobNames.Round(jobId, number))))
        {
            await blobs.DeleteAsync(name, cancellation);
        }

        return new(blobs, jobId, whole);
    }

    public IReadOnlyList<FinishedRound> Recall(string label) => [.. _earlier.Where(each => each.Label == label).Select(each => each.Round)];

    /// <summary>The answer that an earlier run got to a request, if it has not been given out yet.</summary>
    public IReadOnlyList<StageValue>? Replay(string requestHash) =>
        _unused.TryGetValue(requestHash, out var answers) && answers.TryDequeue(out var answer) ? answer.Round.Values : null;

    /// <summary>
    /// Adds a round; one at a time. Its number may be taken, by a write that seemed to fail or by a coordinator that was thought dead.
    /// Then the record wins: unless it is the same, this run must not go on. The round is copied before the call returns.
    /// </summary>
    public async Task AppendAsync(Checkpoint checkpoint, CancellationToken cancellation)
    {
        var (name, content) = (BlobNames.Round(_jobId, Count + 1), checkpoint.Write());
        if (!await _blobs.TryCreateAsync(name, content, cancellation)
            && (await _blobs.ReadAsync(name, cancellation))?.Span.SequenceEqual(content.Span) != true)
        {
            throw new IOException($"Another coordinator has written checkpoint {Count + 1}.");
        }

        Count++;
    }
}
