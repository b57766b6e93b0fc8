using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Valuing;

/// <summary>Keeps every silo fed until one round is done, and sends again what a silo loses. Used on its stage grain's scheduler alone.</summary>
internal sealed class Dispatch(
    StageRound round,
    Crew crew,
    SolveHistory history,
    TimeProvider time,
    Func<Lane, Solve[], CancellationToken, Task<SolveOutcome[]>> send)
{
    /// <summary>A solve that has been lost this often is taken to be what kills the silos.</summary>
    private const int MaxLosses = 8;

    private static readonly TimeSpan LookAround = TimeSpan.FromMilliseconds(250);

    /// <summary>A message can be lost between two live silos, and then nothing says so.</summary>
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(30);

    private readonly WorkQueues _queues = new(round.Pieces, history);
    private readonly Dictionary<Lane, List<Call>> _calls = [];
    private JobException? _failure;

    public async Task RunAsync(CancellationToken cancellation)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Telemetry.WaitingSolves.Add(round.Remaining);
        try
        {
            long? lookedAround = null;
            while (round.Remaining > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (_failure is not null)
                {
                    throw _failure;
                }

                if (lookedAround is not { } then || time.GetElapsedTime(then) >= LookAround)
                {
                    lookedAround = time.GetTimestamp();
                    crew.Refresh();
                    _queues.ReleaseLost();
                    DoubleOverdueCalls();
                }

                Feed(ended.Token);
                await crew.WaitAsync(LookAround, cancellation);
            }
        }
        finally
        {
            ended.Cancel();
            Telemetry.WaitingSolves.Add(-round.Remaining);
        }
    }

    /// <summary>One call more than threads, so that a silo has its next solve before it needs it. The silos take turns.</summary>
    private void Feed(CancellationToken cancellation)
    {
        var lanes = crew.Ready.ToList();
        var clusterThreads = lanes.Sum(lane => lane.Threads);
        while (lanes.Count > 0)
        {
            lanes.RemoveAll(lane => !TrySend(lane, clusterThreads, cancellation));
        }
    }

    private bool TrySend(Lane lane, int clusterThreads, CancellationToken cancellation)
    {
        var calls = _calls.TryGetValue(lane, out var known) ? known : _calls[lane] = [];
        if (lane.Threads == 0 || calls.Count > lane.Threads || _queues.Take(lane, clusterThreads) is not [_, ..] pieces)
        {
            return false;
        }

        var call = new Call(pieces, time.GetTimestamp());
        calls.Add(call);
        CallAsync(lane, call, cancellation).Ignore();
        return true;
    }

    private async Task CallAsync(Lane lane, Call call, CancellationToken cancellation)
    {
        try
        {
            var outcomes = await send(lane, [.. call.Pieces.Select(piece => piece.Solve)], cancellation);
            cancellation.ThrowIfCancellationRequested();
            Accept(lane, call, outcomes);
        }
        catch (JobException exception)
        {
            _failure ??= exception;
        }
        catch (Exception exception)
        {
            if (!cancellation.IsCancellationRequested)
            {
                Recover(lane, call, exception);
            }
        }

        _calls[lane].Remove(call);
        crew.Wake();
    }

    private void Accept(Lane lane, Call call, SolveOutcome[] outcomes)
    {
        var before = round.Remaining;
        try
        {
            foreach (var (piece, outcome) in call.Pieces.Zip(outcomes))
            {
                history.Note(piece.Solve, outcome, lane);
                round.Add(piece, outcome);
            }
        }
        catch (ArgumentException exception)
        {
            throw Failures.ForGood("Adding up the scenarios", exception);
        }
        finally
        {
            Telemetry.WaitingSolves.Add(round.Remaining - before);
        }
    }

    private void Recover(Lane lane, Call call, Exception exception)
    {
        crew.Lose(lane, exception);
        _queues.PutBack(call.Pieces);
        _queues.ReleaseLost();
        Telemetry.CountRetries(call.Pieces.Count, "silo_lost");
        foreach (var piece in call.Pieces.Where(piece => ++piece.Losses == MaxLosses))
        {
            _failure ??= new(
                JobFault.Failed,
                $"Scenario {piece.Solve.Key.Scenario} was sent to a silo {MaxLosses} times and never came back. " +
                $"It may need more memory than the silos have. The last time: {exception.Message}");
        }
    }

    /// <summary>The overdue call goes on, and whichever answer comes first counts. Each doubling waits twice as long as the last.</summary>
    private void DoubleOverdueCalls()
    {
        if (_calls.Count < 2)
        {
            return;
        }

        foreach (var calls in _calls.Values)
        {
            foreach (var call in calls.Where(IsOverdue).ToList())
            {
                calls.Remove(call);
                call.Pieces.ForEach(piece => piece.Doublings++);
                _queues.PutBack(call.Pieces);
                Telemetry.CountRetries(call.Pieces.Count, "overdue");
            }
        }
    }

    private bool IsOverdue(Call call)
    {
        var elapsed = time.GetElapsedTime(call.SentAt);
        if (elapsed < Overdue)
        {
            return false;
        }

        // With no solve of its kind finished yet, nothing says what is too long.
        var expectedSeconds = call.Pieces.Sum(piece => history.Estimate(piece.Solve)?.Seconds ?? Overdue.TotalSeconds);
        return elapsed.TotalSeconds > Math.Max(Overdue.TotalSeconds, 20 * expectedSeconds) * Math.Pow(2, call.Pieces[0].Doublings);
    }

    private sealed record Call(List<Piece> Pieces, long SentAt);
}
