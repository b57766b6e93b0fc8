using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Intake;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains.Jobs;

/// <summary>
/// Calls each running job's coordinator once a second, which brings back one that was lost with its silo.
/// The registry itself comes back by a reminder, and sooner when a silo sees the cluster change.
/// </summary>
[GrainType("registry"), KeepAlive]
internal sealed class RegistryGrain(
    [PersistentState("queue")] IPersistentState<StoredQueue> stored,
    EngineOptions options,
    Reception reception,
    TimeProvider time,
    ILogger<RegistryGrain> logger) : Grain, IRegistryGrain, IRemindable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, Task<JobStatus?>> _attending = [];
    private ImmutableList<QueueEntry> _jobs = [];
    private IGrainTimer? _timer;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _jobs = stored.State.Jobs;
        await this.RegisterOrUpdateReminder("wake", ReminderPeriod, ReminderPeriod, cancellationToken);
        _timer = this.RegisterGrainTimer(AttendAsync, TimeSpan.Zero, Tick);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Telemetry.QueuedJobs.Withdraw(this);
        Telemetry.RunningJobs.Withdraw(this);
        return Task.CompletedTask;
    }

    public Task<JobStatus> SubmitAsync(JobRequest request) => reception.AdmitAsync(request, QueueAsync);

    private async Task<JobStatus> QueueAsync(JobRequest request)
    {
        var id = request.Input.JobId;
        using var span = Telemetry.StartSpan("submit", id, request.TraceParent);

        // Listed first: were it the other way round, a crash between the two would leave a job that nobody starts.
        var listed = Find(id);
        if (listed?.Status is null or { State: JobState.Failed or JobState.Cancelled } or { Result: ResultStatus.Limit })
        {
            var queued = JobStatus.Queued(request, time.GetUtcNow());
            _attending.Remove(id);
            await SaveAsync(_jobs.RemoveAll(job => job.Status.Id == id).Add(new(queued, TrialEnds: null) { Request = request }));
        }

        var status = await Coordinator(id).SubmitAsync(request with { TraceParent = span?.Id });
        _timer!.Change(TimeSpan.Zero, Tick);
        await NoteAsync(id, status);
        return status;
    }

    public Task<JobStatus[]> ListAsync() => Task.FromResult(_jobs.Select(job => job.Status).ToArray());

    public async Task<JobStatus?> CancelAsync(string id)
    {
        var status = await Coordinator(id).CancelAsync();
        await NoteAsync(id, status);
        return status;
    }

    public async Task DeleteAsync(string id)
    {
        await Coordinator(id).DeleteAsync();
        await NoteAsync(id, null);
    }

    public Task WakeAsync() => Task.CompletedTask;

    public Task ReceiveReminder(string reminderName, TickStatus status) => Task.CompletedTask;

    private ICoordinatorGrain Coordinator(string id) => GrainFactory.GetGrain<ICoordinatorGrain>(id);

    private QueueEntry? Find(string id) => _jobs.Find(job => job.Status.Id == id);

    private async Task AttendAsync()
    {
        var (mayRun, jobs) = Admission.Decide(_jobs, options, time.GetUtcNow());
        if (jobs != _jobs)
        {
            await SaveAsync(jobs);
        }

        foreach (var job in jobs.Where(job => mayRun.Contains(job.Status.Id) || job.Status.State == JobState.Running))
        {
            if (!_attending.ContainsKey(job.Status.Id))
            {
                _attending[job.Status.Id] = Coordinator(job.Status.Id).AttendAsync(mayRun.Contains(job.Status.Id));
            }
        }

        // A call to a silo that has died ends only when that is noticed. It is left pending, and holds up no other job.
        await Task.WhenAll(_attending.Values).EndsWithinAsync(Patience, time);
        foreach (var (id, call) in _attending.Where(each => each.Value.IsCompleted).ToList())
        {
            _attending.Remove(id);
            if (call is { IsCompletedSuccessfully: true, Result: null } && Find(id)?.Request is { } request)
            {
                // The storage has lost the job's record, or it was never written.
                await NoteAsync(id, await Coordinator(id).SubmitAsync(request));
            }
            else if (call.IsCompletedSuccessfully)
            {
                await NoteAsync(id, call.Result);
            }
            else
            {
                logger.Unreachable(id, call.Exception?.GetBaseException().Message ?? "");
            }
        }

        Telemetry.QueuedJobs.Set(this, _jobs.Count(job => job.Status.State == JobState.Queued));
        Telemetry.RunningJobs.Set(this, _jobs.Count(job => job.Status.State == JobState.Running));
    }

    /// <summary>Takes a coordinator's word on its job. Only a change of state is worth a write.</summary>
    private async Task NoteAsync(string id, JobStatus? status)
    {
        // An answer still on its way is older than this one.
        _attending.Remove(id);
        if (Find(id) is not { } listed)
        {
            return;
        }

        var jobs = status is null
            ? _jobs.Remove(listed)
            : _jobs.Replace(listed, listed with { Status = status with { Summary = null }, Request = status.HasEnded() ? null : listed.Request });
        if (status?.State == listed.Status.State)
        {
            _jobs = jobs;
        }
        else
        {
            await SaveAsync(jobs);
        }
    }

    private async Task SaveAsync(ImmutableList<QueueEntry> jobs)
    {
        try
        {
            await StoredState.WriteAsync(stored, stored.State, new() { Jobs = jobs });
            _jobs = jobs;
        }
        catch
        {
            // Whether the write landed is unknown, so the next activation reads what did.
            DeactivateOnIdle();
            throw;
        }
    }
}
