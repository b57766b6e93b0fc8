using System.Collections.Concurrent;
using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Jobs;

/// <summary>
/// One attempt at a job: the study's search from its start, with earlier rounds answered from the journal, and then the result's files.
/// The search has a thread of its own, and stays on it because <see cref="ValueAsync"/> returns only when the round is done.
/// A round is stored while the next is solved, and counts as an iteration only once it is.
/// </summary>
internal sealed class JobRun : ISearchContext, IDisposable
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(45);

    private readonly JobRunner _runner;
    private readonly JobRequest _request;
    private readonly CancellationTokenSource _aborted;
    private readonly CancellationTokenSource _stopping;
    private readonly ConcurrentDictionary<int, IStageGrain> _stages = [];
    private Journal? _journal;
    private Task _storing = Task.CompletedTask;
    private int _lastRound;
    private double? _timeLimitSeconds;
    private volatile int _iteration;
    private volatile SearchProgress? _progress;
    private volatile RoundInHand? _round;

    /// <summary>A failure of the cluster and not of the study. It ends the attempt, whatever the search makes of it.</summary>
    private Exception? _interruption;

    public JobRun(JobRunner runner, JobRequest request, int iteration)
    {
        (_runner, _request, _iteration, _timeLimitSeconds) = (runner, request, iteration, request.TimeLimitSeconds);
        _aborted = CancellationTokenSource.CreateLinkedTokenSource(runner.Leaving);
        _stopping = CancellationTokenSource.CreateLinkedTokenSource(_aborted.Token);
        Stopping = _stopping.Token;
        Completion = OwnThread.Run("essgrid search", Run);
    }

    /// <summary>Null if the search was stopped before it had an answer. A <see cref="JobException"/> is a failure for good.</summary>
    public Task<RunResult?> Completion { get; }

    public CancellationToken Stopping { get; }

    public int Iteration => _iteration;

    private string JobId => _request.Input.JobId;

    /// <summary>Asks for the best answer so far.</summary>
    public void Conclude() => _stopping.CancelAsync().Ignore();

    /// <summary>Ends the attempt with no answer.</summary>
    public void Abort() => _aborted.CancelAsync().Ignore();

    /// <summary>Starts the clock again.</summary>
    public void LimitTime(double? seconds)
    {
        _timeLimitSeconds = seconds;
        _stopping.CancelAfter(seconds < LongestTimer.TotalSeconds ? TimeSpan.FromSeconds(Math.Max(0, seconds.Value)) : Timeout.InfiniteTimeSpan);
    }

    /// <summary>Adds what the search has reported so far to a status.</summary>
    public JobStatus Describe(JobStatus status) => _progress is not { } progress ? status with { Iteration = Iteration } : status with
    {
        Iteration = Iteration,
        Phase = progress.Phase,
        LowerBound = Finite(progress.LowerBound),
        UpperBound = Finite(progress.UpperBound),
        Gap = Finite(progress.Gap),
    };

    /// <summary>Another silo can hold the search up only during a round.</summary>
    public string? WaitsForSilo => _round is { IsDone: false } ? _runner.Members.Trouble : null;

    public async Task<(int Valued, int Scenarios)> CountScenariosAsync() =>
        _round is not { } round ? (0, 0)
        : round.IsDone ? (round.Scenarios, round.Scenarios)
        : (Math.Min(round.Scenarios, (await Task.WhenAll(round.Stages.Select(stage => stage.CountValuedAsync()))).Sum()), round.Scenarios);

    public Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation)
    {
        try
        {
            return Task.FromResult(Value(label, valuations, cancellation));
        }
        catch (JobException exception) when (exception.Fault == JobFault.BadInput)
        {
            throw new UnsolvableStudyException(exception.Message);
        }
        catch (Exception exception) when (exception is not JobException)
        {
            _aborted.Token.ThrowIfCancellationRequested();
            cancellation.ThrowIfCancellationRequested();
            _interruption ??= exception;
            _aborted.Cancel();
            throw;
        }
    }

    public IReadOnlyList<FinishedRound> Recall(string label) => _journal!.Recall(label);

    public void Report(SearchProgress progress)
    {
        _progress = progress;
        if (Finite(progress.Gap) is { } gap)
        {
            Telemetry.Gap.Set(this, gap, new KeyValuePair<string, object?>("essgrid.job.id", JobId));
        }
    }

    /// <summary>Call it once <see cref="Completion"/> has ended.</summary>
    public void Dispose()
    {
        _stopping.Dispose();
        _aborted.Dispose();
    }

    /// <summary>Frees what the job holds on every silo. A silo that misses this frees it when the job has been idle there.</summary>
    public void ReleaseSilos()
    {
        foreach (var stage in _stages.Values)
        {
            stage.ReleaseAsync().Ignore();
        }

        foreach (var silo in _runner.Grains.ActiveSilos)
        {
            _runner.Grains.Member(silo).ReleaseAsync(_request.Input).Ignore();
        }
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private RunResult? Run()
    {
        using var lease = _runner.Studies.Lease(_request.Input);
        try
        {
            var opening = lease.OpenAsync();
            _journal = Wait(Journal.OpenAsync(_runner.Blobs, JobId, _aborted.Token));
            _lastRound = _journal.Count;
            var (header, study) = Wait(opening.WaitAsync(_aborted.Token));
            LimitTime(_timeLimitSeconds);
            var result = Search(study);
            _storing.GetAwaiter().GetResult();
            return result is null ? null : Publish(header, result);
        }
        finally
        {
            // No write may outlive its run, or it could land after the job has been deleted.
            _storing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            Telemetry.Gap.Withdraw(this);
        }
    }

    private StudyResult? Search(IStudy study)
    {
        StudyResult? result = null;
        try
        {
            result = Wait(study.SearchAsync(this));
        }
        catch (Exception exception)
        {
            if (!_aborted.IsCancellationRequested && !(exception is OperationCanceledException && Stopping.IsCancellationRequested))
            {
                throw Failures.ForGood("The search", exception);
            }
        }

        return _aborted.IsCancellationRequested ? throw _interruption ?? new OperationCanceledException() : result;
    }

    private RunResult Publish(StudyHeader header, StudyResult result)
    {
        using var span = Telemetry.StartSpan("publish", JobId, _request.TraceParent);
        Publication publication;
        try
        {
            publication = _runner.Publisher.Publish(header, result);
        }
        catch (Exception exception)
        {
            throw Failures.ForGood("Writing the results", exception);
        }

        Task.WhenAll(publication.Files.Select(file => _runner.Blobs.WriteAsync(BlobNames.Result(JobId, file.Name), file.Content, _aborted.Token)))
            .GetAwaiter().GetResult();
        var status = result.Status switch
        {
            StudyStatus.Optimal => ResultStatus.Optimal,
            StudyStatus.Heuristic => ResultStatus.Heuristic,
            StudyStatus.Limit => ResultStatus.Limit,
            _ => ResultStatus.Infeasible,
        };
        return new(status, [.. publication.Files.Select(file => file.Name)], publication.Summary);
    }

    private IReadOnlyList<StageValue> Value(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation)
    {
        _aborted.Token.ThrowIfCancellationRequested();
        var requestHash = Checkpoint.HashRequest(label, valuations);
        if (_journal!.Replay(requestHash) is { } replayed)
        {
            // Catching up does not count against the limit, or a short limit would never get further.
            LimitTime(_timeLimitSeconds);
            return replayed;
        }

        cancellation.ThrowIfCancellationRequested();
        using var span = Telemetry.StartSpan("round", JobId, _request.TraceParent)?.SetTag("essgrid.label", label);
        _lastRound++;
        span?.SetTag("essgrid.iteration", _lastRound);
        var round = new FinishedRound([.. valuations.Select(each => each.Candidates)], FanOut(valuations, span?.Id, cancellation));
        _storing.GetAwaiter().GetResult();
        _storing = StoreAsync(new(label, requestHash, round));
        return round.Values;
    }

    private async Task StoreAsync(Checkpoint checkpoint)
    {
        await _journal!.AppendAsync(checkpoint, _aborted.Token);
        _iteration = Math.Max(_iteration, _journal.Count);
        Telemetry.Rounds.Add(1);
    }

    /// <summary>Hands each stage its valuations, all stages at once.</summary>
    private StageValue[] FanOut(IReadOnlyList<Valuation> valuations, string? traceParent, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _aborted.Token);
        var byStage = Enumerable.Range(0, valuations.Count).GroupBy(index => valuations[index].Stage).ToList();
        var stages = byStage.ConvertAll(group => _stages.GetOrAdd(group.Key, stage => _runner.Grains.Stage(_request.Input, stage)));
        var round = _round = new(stages, valuations.Sum(each => each.Scenarios.Length), IsDone: false);
        var request = new StageRequest(_request.Input, 0, [], traceParent) { Round = _lastRound, StoredRounds = _journal!.Count };
        var calls = byStage.Zip(stages, (group, stage) => stage.ValueAsync(
            request with { Stage = group.Key, Valuations = [.. group.Select(index => ToMessage(valuations[index]))] }, either.Token));

        var values = new StageValue[valuations.Count];
        foreach (var (group, totals) in byStage.Zip(Wait(Task.WhenAll(calls))))
        {
            foreach (var (index, total) in group.Zip(totals))
            {
                values[index] = new(total.Sums, total.Kept);
            }
        }

        _round = round with { IsDone = true };
        return values;
    }

    private static StageValuation ToMessage(Valuation valuation) =>
        new(valuation.Measure, valuation.Scenarios, valuation.Weights, valuation.Candidates, valuation.Groups, valuation.CandidatesPerCall);

    private sealed record RoundInHand(List<IStageGrain> Stages, int Scenarios, bool IsDone);
}

internal sealed record RunResult(ResultStatus Status, string[] Files, string Summary);
