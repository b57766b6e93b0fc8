using System.Diagnostics;

namespace EssGrid.Grains.Valuing;

/// <summary>
/// The threads on which a silo solves. A free thread serves the job that has had the least time,
/// so a small job gets half the silo at once, however much a large one has waiting.
/// </summary>
internal sealed class SolverPool(EngineOptions options) : IDisposable
{
    private readonly List<Share> _waiting = [];
    private int _started;
    private int _idle;

    /// <summary>The time that the job served last had had. A job that has been away starts from here, not from behind.</summary>
    private long _level;
    private bool _isDisposed;

    public int Threads => options.Threads;

    /// <summary>The threads at work, and the solves that none has begun.</summary>
    public (int Busy, int Waiting) Load
    {
        get
        {
            lock (_waiting)
            {
                return (_started - _idle, _waiting.Sum(share => share.Batches.Sum(batch => batch.Count - batch.Taken)));
            }
        }
    }

    /// <summary>Calls <paramref name="solve"/> for 0 to <paramref name="count"/> - 1. Even on failure it ends only after all its calls.</summary>
    public Task RunAsync(Share share, int count, Action<int> solve, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var batch = new Batch(count, solve, cancellation);
        lock (_waiting)
        {
            if (share.Batches.Count == 0)
            {
                share.Ticks = Math.Max(share.Ticks, _level);
                _waiting.Add(share);
            }

            share.Batches.Enqueue(batch);
            for (var i = 0; i < Math.Min(count, Threads); i++)
            {
                Monitor.Pulse(_waiting);
                if (_started < Threads)
                {
                    OwnThread.Start($"essgrid solver {++_started}", Work);
                }
            }
        }

        return batch.Completion.Task;
    }

    public void Dispose()
    {
        lock (_waiting)
        {
            _isDisposed = true;
            Monitor.PulseAll(_waiting);
        }
    }

    private void Work()
    {
        while (Take() is var (share, batch, index))
        {
            var started = Stopwatch.GetTimestamp();
            batch.Run(index);
            Interlocked.Add(ref share.Ticks, Stopwatch.GetTimestamp() - started);
        }
    }

    private (Share Share, Batch Batch, int Index)? Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0)
            {
                if (_isDisposed)
                {
                    return null;
                }

                _idle++;
                Monitor.Wait(_waiting);
                _idle--;
            }

            var share = _waiting.Count == 1 ? _waiting[0] : _waiting.MinBy(each => each.Ticks)!;
            _level = share.Ticks;
            var batch = share.Batches.Peek();
            var index = batch.Taken++;
            if (batch.Taken == batch.Count)
            {
                share.Batches.Dequeue();
                if (share.Batches.Count == 0)
                {
                    _waiting.Remove(share);
                }
            }

            return (share, batch, index);
        }
    }

    /// <summary>One job's claim on the pool.</summary>
    internal sealed class Share
    {
        internal long Ticks;

        internal Queue<Batch> Batches { get; } = [];
    }

    internal sealed class Batch(int count, Action<int> solve, CancellationToken cancellation)
    {
        private int _finished;
        private Exception? _failure;

        public int Count => count;

        public int Taken { get; set; }

        public TaskCompletionSource Completion { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Run(int index)
        {
            try
            {
                if (Volatile.Read(ref _failure) is null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    solve(index);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref _failure, exception, null);
            }

            if (Interlocked.Increment(ref _finished) < count)
            {
                return;
            }

            if (_failure is null)
            {
                Completion.SetResult();
            }
            else
            {
                Completion.SetException(_failure);
            }
        }
    }
}
