using System.Diagnostics;
using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EssGrid.Grains.Valuing;

/// <summary>It holds nothing that cannot be made again, so one that no coordinator releases is simply collected when idle.</summary>
[GrainType("scenario"), Reentrant, PinnedPlacement, CollectionAgeLimit(Minutes = 10)]
internal sealed class ScenarioGrain(
    StudyCache studies,
    PathCache paths,
    SolverPool pool,
    PinnedGrains grains,
    WarmStartBudget budget,
    IHostApplicationLifetime host,
    ILogger<ScenarioGrain> logger) : Grain, IScenarioGrain, IDisposable
{
    private readonly SolverPool.Share _share = new();
    private readonly WarmStarts _warmStarts = new(budget);
    private readonly CancellationTokenSource _released = CancellationTokenSource.CreateLinkedTokenSource(host.ApplicationStopping);
    private StudyLease? _lease;

    public async Task<int> PrepareAsync(JobInput input)
    {
        await OpenAsync(input, _released.Token);
        logger.Prepared(input.JobId, pool.Threads);
        return pool.Threads;
    }

    public async Task<SolveOutcome[]> ValueAsync(SolveBatch batch, CancellationToken cancellation)
    {
        using var span = Telemetry.StartSpan("solve", batch.Input.JobId, batch.TraceParent)?.SetTag("essgrid.solves", batch.Solves.Length);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _released.Token);
        var stop = either.Token;
        var study = await OpenAsync(batch.Input, stop);
        var samplePaths = study.Sampler is { } sampler
            ? await Task.WhenAll(batch.Solves.Select(solve => paths.GetAsync(batch.Input, sampler.Fingerprint, solve.Key.Scenario).AsTask()))
                .WaitAsync(stop)
            : null;

        if (batch.Holder is { } holder)
        {
            await TakeOverAsync(study, grains.Scenarios(holder, batch.Input), [.. batch.Solves.Select(solve => solve.Key)]);
        }

        var outcomes = new SolveOutcome[batch.Solves.Length];
        await pool.RunAsync(_share, outcomes.Length, i => outcomes[i] = Value(study, batch.Input, batch.Solves[i], samplePaths?[i], stop), stop);
        return outcomes;
    }

    public Task<byte[]?[]> HandOverAsync(SolveKey[] keys) => Task.FromResult(Array.ConvertAll(keys, key =>
    {
        var packed = _warmStarts.Take(key)?.Pack();
        _warmStarts.Keep(key, null);
        return packed;
    }));

    public Task ReleaseAsync()
    {
        DeactivateOnIdle();
        return _released.CancelAsync();
    }

    public void Dispose()
    {
        _released.Cancel();
        _released.Dispose();
        _warmStarts.Dispose();
        _lease?.Dispose();
    }

    private async Task<IStudy> OpenAsync(JobInput input, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return (await (_lease ??= studies.Lease(input)).OpenAsync().WaitAsync(cancellation)).Study;
    }

    /// <summary>A silo that does not answer costs only time: its scenarios start from cold.</summary>
    private async Task TakeOverAsync(IStudy study, IScenarioGrain holder, SolveKey[] keys)
    {
        var asking = holder.HandOverAsync(keys);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        foreach (var (key, packed) in keys.Zip(asking.IsCompletedSuccessfully ? asking.Result : []))
        {
            _warmStarts.Keep(key, packed is null ? null : study.UnpackWarmStart(packed));
        }
    }

    /// <summary>Runs on a solver thread.</summary>
    private SolveOutcome Value(IStudy study, JobInput input, Solve solve, double[]? path, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var work = new ScenarioWork(solve.Key.Stage, solve.Key.Scenario, solve.Measure, solve.Candidates) { Path = path };
        ScenarioValue value;
        try
        {
            try
            {
                value = study.Value(work with { WarmStart = _warmStarts.Take(solve.Key) }, cancellation);
            }
            catch (Exception exception) when (exception is not UnsolvableStudyException && !cancellation.IsCancellationRequested)
            {
                logger.SolveRetried(input.JobId, work.Scenario, exception.Message);
                Telemetry.CountRetries(1, "solve_failed");
                value = study.Value(work, cancellation);
            }
        }
        catch (Exception exception)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Failures.ForGood($"Solving scenario {work.Scenario}", exception);
        }

        // A solver that was cut short may return what it had, which is not the scenario's value.
        cancellation.ThrowIfCancellationRequested();
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Telemetry.Solves.Add(1);
        Telemetry.SolveSeconds.Record(seconds);
        return new(value.Summed, value.Kept, seconds, _warmStarts.Keep(solve.Key, value.WarmStart));
    }
}
