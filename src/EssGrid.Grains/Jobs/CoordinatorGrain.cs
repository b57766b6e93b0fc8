using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Grains.Jobs;

/// <summary>
/// Keeps a job's state and runs its search. When anything goes wrong with its storage it leaves memory,
/// and the registry's next call brings it back from what was stored.
/// </summary>
[GrainType("coordinator")]
internal sealed class CoordinatorGrain(
    [PersistentState("job")] IPersistentState<StoredJob> stored,
    JobRunner runner,
    JobEvents events,
    TimeProvider time) : Grain, ICoordinatorGrain, IJobEventsGrain
{
    private const int MaxFruitlessStarts = 5;

    private static readonly TimeSpan RestartDelay = TimeSpan.FromMilliseconds(500);

    /// <summary>What is known to be in storage. <c>stored.State</c> runs ahead of it during a write.</summary>
    private StoredJob _job = new();
    private TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ImmutableList<JobEvent> _events = [];
    private JobStatus? _lastNoted;
    private JobRun? _run;
    private int _iteration;
    private bool _isConcluding;
    private string _lastInterruption = "Its silo was lost each time; the study may need more memory than the silos have.";

    private string Id => this.GetPrimaryKeyString();

    private bool IsUnfinished => _job.Status?.HasEnded() == false;

    private string? Waiting => runner.Blobs.IsStuck ? JobStatus.ForStorage : _run?.WaitsForSilo;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _job = stored.State;
        _events = _job.Events ?? [];
        _iteration = IsUnfinished ? await Journal.CountAsync(runner.Blobs, Id, cancellationToken) : 0;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_run is not null)
        {
            EndRun(releaseSilos: false);
            if (runner.Leaving.IsCancellationRequested)
            {
                events.HandedOver(Id, _iteration);
                await SaveAsync(_job with { FruitlessStarts = 0 }).WaitAsync(TimeSpan.FromSeconds(5), time, cancellationToken);
            }
        }
    }

    public async Task<JobStatus> SubmitAsync(JobRequest request)
    {
        if (_job.Request is { } earlier && earlier.Input != request.Input)
        {
            throw new JobException(JobFault.Conflict, $"Job {Id} exists, with another study. Choose another id, or delete that job.");
        }

        if (IsUnfinished)
        {
            if (request.TimeLimitSeconds != _job.Request!.TimeLimitSeconds)
            {
                await SaveAsync(_job with { Request = _job.Request with { TimeLimitSeconds = request.TimeLimitSeconds } });
                _run?.LimitTime(request.TimeLimitSeconds);
            }
        }
        else if (_job.Status?.Result is null or ResultStatus.Limit)
        {
            _iteration = await Journal.CountAsync(runner.Blobs, Id, CancellationToken.None);
            (_ended, _isConcluding) = (new(TaskCreationOptions.RunContinuationsAsynchronously), false);
            var status = JobStatus.Queued(request, time.GetUtcNow());
            events.Queued(Id, _iteration);
            await SaveAsync(new() { Request = request, Status = status with { Iteration = _iteration } });
        }

        return Status()!;
    }

    public async Task<JobStatus?> AttendAsync(bool mayRun)
    {
        if (IsUnfinished && mayRun && _run is null)
        {
            await StartAsync();
        }
        else if (_job.Status?.State == JobState.Running && !mayRun)
        {
            var status = Status()!;
            EndRun(releaseSilos: true);
            events.Queued(Id, status.Iteration);
            await SaveAsync(_job with { Status = status with { State = JobState.Queued }, FruitlessStarts = 0 });
        }

        return IsUnfinished ? NotedStatus() : Status();
    }

    public async Task<JobStatus?> GetStatusAsync(TimeSpan wait)
    {
        if (IsUnfinished && wait > TimeSpan.Zero)
        {
            await _ended.Task.EndsWithinAsync(wait, time);
        }

        var (valued, scenarios) = _run is null ? (0, 0) : await _run.CountScenariosAsync();
        return IsUnfinished ? NotedStatus() with { ScenariosDone = valued, Scenarios = scenarios } : Status();
    }

    public Task<JobEvent[]?> ListEventsAsync() => Task.FromResult(_job.Status is null ? null : (_events = events.Take(Id, _events)).ToArray());

    public Task ConcludeAsync()
    {
        _isConcluding = true;
        _run?.Conclude();
        return Task.CompletedTask;
    }

    public async Task<JobStatus?> CancelAsync()
    {
        if (IsUnfinished)
        {
            await EndAsync(Status()! with { State = JobState.Cancelled });
        }

        return Status();
    }

    public async Task DeleteAsync()
    {
        if (IsUnfinished)
        {
            throw new JobException(JobFault.Conflict, $"Job {Id} has not ended. Cancel it first.");
        }

        // The record goes last, so that a deletion that is cut short can be repeated.
        if (_job.Status is { } status)
        {
            await SaveAsync(_job with { Status = status with { State = JobState.Cancelled, Result = null, Files = null, Summary = null } });
        }

        DeactivateOnIdle();
        await runner.Blobs.DeleteFolderAsync(BlobNames.Job(Id), CancellationToken.None);
        await stored.ClearStateAsync();
        (_job, _events) = (new(), []);
    }

    private JobStatus? Status() =>
        !IsUnfinished ? _job.Status
        : _run?.Describe(_job.Status!) ?? _job.Status! with { Iteration = Math.Max(_iteration, _job.Status.Iteration) };

    private async Task StartAsync()
    {
        if (runner.Leaving.IsCancellationRequested)
        {
            return;
        }

        var status = Status()!;
        var fruitless = status.Iteration > _job.Status!.Iteration ? 0 : _job.FruitlessStarts;
        if (fruitless >= MaxFruitlessStarts)
        {
            var error = $"The job was started {fruitless} times without finishing an iteration. {_lastInterruption}";
            await EndAsync(status with { State = JobState.Failed, Error = error });
            return;
        }

        Telemetry.CountRetries(status.State == JobState.Running ? 1 : 0, "search_resumed");
        events.Started(Id, status.Iteration);
        await SaveAsync(_job with { Status = status with { State = JobState.Running }, FruitlessStarts = fruitless + 1 });
        DelayDeactivation(TimeSpan.FromDays(365));
        var run = _run = runner.Start(_job.Request!, status.Iteration);
        if (_isConcluding)
        {
            run.Conclude();
        }

        AwaitEndAsync(run).Ignore();
    }

    /// <summary>Whatever a status has shown is in the job's events too, however short it was.</summary>
    private JobStatus NotedStatus()
    {
        var now = Status()! with { Waiting = Waiting };
        events.Progressed(_lastNoted, now);
        return _lastNoted = now;
    }

    private async Task AwaitEndAsync(JobRun run)
    {
        await ((Task)run.Completion).ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        if (_run == run && !runner.Leaving.IsCancellationRequested)
        {
            Later(TimeSpan.Zero, () => _run == run ? SettleAsync(run) : Task.CompletedTask);
        }
    }

    /// <summary>A timer takes its turn among the grain's calls, as the continuation of a task would not.</summary>
    private void Later(TimeSpan delay, Func<Task> action) => this.RegisterGrainTimer(action, delay, Timeout.InfiniteTimeSpan);

    private async Task SettleAsync(JobRun run)
    {
        var status = Status()!;
        try
        {
            status = await run.Completion is { } result
                ? status with { State = JobState.Done, Result = result.Status, Files = result.Files, Summary = result.Summary }
                : status with { State = JobState.Done, Result = ResultStatus.Limit, Error = "It was stopped before it had a plan." };
        }
        catch (JobException exception)
        {
            status = status with { State = JobState.Failed, Error = exception.Message, BadInput = exception.Fault == JobFault.BadInput };
        }
        catch (Exception exception)
        {
            events.Interrupted(Id, _lastInterruption = exception.Message);
            EndRun(releaseSilos: false);
            Later(RestartDelay, () => _job.Status?.State == JobState.Running && _run is null ? StartAsync() : Task.CompletedTask);
            return;
        }

        await EndAsync(status);
    }

    private async Task EndAsync(JobStatus status)
    {
        EndRun(releaseSilos: true);
        events.Ended(status);
        await SaveAsync(_job with { Status = status with { Phase = null, FinishedAt = time.GetUtcNow() }, FruitlessStarts = 0 });
        DelayDeactivation(TimeSpan.Zero);
        _ended.TrySetResult();
    }

    private void EndRun(bool releaseSilos)
    {
        if (_run is not { } run)
        {
            return;
        }

        (_run, _iteration) = (null, run.Iteration);
        run.Abort();
        if (releaseSilos)
        {
            run.ReleaseSilos();
        }

        run.Completion.ContinueWith(_ => run.Dispose(), TaskScheduler.Default).Ignore();
    }

    private async Task SaveAsync(StoredJob job)
    {
        try
        {
            _events = events.Take(Id, _events);
            _job = await runner.Blobs.Watch(StoredState.WriteAsync(stored, _job, job with { Events = _events }));
        }
        catch
        {
            DeactivateOnIdle();
            throw;
        }
    }
}
