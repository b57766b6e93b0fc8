namespace EssGrid.Grains.Valuing;

/// <summary>
/// Decides which silo solves what in one round. A solve waits for the silo that holds its warm start; the others go to whoever
/// asks first, so work spreads by the silos' speed. A silo with nothing left takes from the one that is furthest behind,
/// warm starts and all.
/// </summary>
internal sealed class WorkQueues
{
    /// <summary>Larger rounds stay in order: sums are taken in order, and answers that come early wait in memory.</summary>
    private const int MaxSorted = 256;

    /// <summary>A call costs its two silos most of a millisecond, so batches do not shrink below this.</summary>
    private const double LeastBatchSeconds = 0.01;

    private const int MaxBatch = 256;
    private const double BatchSeconds = 0.15;
    private const double BatchNumbers = 1 << 20;

    private readonly SolveHistory _history;
    private readonly Queue<Piece> _common = [];
    private readonly Dictionary<Lane, Queue<Piece>> _queues = [];

    public WorkQueues(IReadOnlyList<Piece> pieces, SolveHistory history)
    {
        _history = history;

        // With the slowest first, no core is left with a long solve when the others have finished.
        foreach (var piece in pieces.Count <= MaxSorted ? pieces.OrderByDescending(each => history.LastSeconds(each.Solve)) : pieces.AsEnumerable())
        {
            (history.HomeOf(piece.Solve) is { Threads: > 0 } home ? QueueOf(home) : _common).Enqueue(piece);
        }
    }

    /// <summary>The next batch for a silo; empty if there is nothing that it should take.</summary>
    /// <param name="clusterThreads">The threads of all silos that are ready.</param>
    public List<Piece> Take(Lane lane, int clusterThreads)
    {
        var isAlone = clusterThreads == lane.Threads;
        var own = QueueOf(lane);
        if (_common.Count > 0)
        {
            return Take(_common, lane, isAlone ? MaxBatch : _common.Count / (2 * clusterThreads), LeastBatchSeconds);
        }

        // Batches shrink as a queue does, so that the silos finish together.
        if (own.Count > 0)
        {
            return Take(own, lane, isAlone ? MaxBatch : own.Count / (lane.Threads + 2), LeastBatchSeconds);
        }

        var (behind, backlog) = _queues.MaxBy(each => (double)each.Value.Count / Math.Max(1, each.Key.Threads));
        return Take(backlog, lane, (backlog.Count + 1) / 2, leastSeconds: 0);
    }

    /// <summary>Offers solves that were sent out to every silo again.</summary>
    public void PutBack(IEnumerable<Piece> pieces)
    {
        foreach (var piece in pieces)
        {
            _common.Enqueue(piece);
        }
    }

    /// <summary>Offers what waited for silos that have since been lost to the others.</summary>
    public void ReleaseLost()
    {
        foreach (var (lane, queue) in _queues)
        {
            if (lane.Threads == 0)
            {
                PutBack(queue);
                queue.Clear();
            }
        }
    }

    private Queue<Piece> QueueOf(Lane lane) => _queues.TryGetValue(lane, out var queue) ? queue : _queues[lane] = [];

    private List<Piece> Take(Queue<Piece> queue, Lane lane, int most, double leastSeconds)
    {
        List<Piece> batch = [];
        var (seconds, numbers) = (0.0, 0.0);
        bool IsFull() => batch.Count == MaxBatch || seconds >= BatchSeconds * lane.Threads || numbers >= BatchNumbers;
        while ((batch.Count < Math.Max(1, most) || seconds < leastSeconds) && !IsFull() && queue.TryDequeue(out var piece))
        {
            if (!piece.IsDone)
            {
                batch.Add(piece);
                var estimate = _history.Estimate(piece.Solve) ?? (double.PositiveInfinity, 0);
                (seconds, numbers) = (seconds + estimate.Seconds, numbers + estimate.Numbers);
            }
        }

        return batch;
    }
}
