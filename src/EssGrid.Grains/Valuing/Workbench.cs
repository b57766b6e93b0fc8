using System.Diagnostics;
using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Members;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains.Valuing;

/// <summary>What the pairs of one job share on one silo: the open study, the warm starts, and a share of the solver threads.</summary>
internal sealed class Workbench(
    JobInput input,
    StudyCache studies,
    PathCache paths,
    SolverPool pool,
    WarmStartBudget budget,
    IHostApplicationLifetime host,
    ILogger<Workbench> logger) : IDisposable
{
    private readonly SolverPool.Share _share = new();
    private readonly WarmStarts _warmStarts = new(budget);
    private readonly StudyLease _lease = studies.Lease(input);
    private readonly CancellationTokenSource _released = new();
    private int _solving;

    public KeptAnswers Answers { get; } = new();

    public bool IsBusy => _solving > 0;

    /// <param name="holder">Another silo that has the warm starts.</param>
    public async Task<SolveOutcome[]> SolveAsync(Solve[] solves, IMemberGrain? holder, CancellationToken cancellation)
    {
        using var any = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _released.Token, host.ApplicationStopping);
        var stop = any.Token;
        Interlocked.Increment(ref _solving);
        try
        {
            var study = (await _lease.OpenAsync().WaitAsync(stop)).Study;
            var samplePaths = new double[]?[solves.Length];
            if (study.Sampler is { } sampler)
            {
                var reading = solves.Select(solve => paths.GetAsync(input, sampler.Fingerprint, study.PathOf(solve.Key.Scenario)).AsTask());
                samplePaths = await Task.WhenAll(reading).WaitAsync(stop);
            }

            if (holder is not null)
            {
                await TakeOverAsync(study, holder, [.. solves.Select(solve => solve.Key)]);
            }

            var outcomes = new SolveOutcome[solves.Length];
            await pool.RunAsync(_share, solves.Length, i => outcomes[i] = Value(study, solves[i], samplePaths[i], stop), stop);
            return outcomes;
        }
        finally
        {
            Interlocked.Decrement(ref _solving);
        }
    }

    /// <summary>Gives up a warm start, packed; null where there is none.</summary>
    public byte[]? HandOver(SolveKey key)
    {
        var packed = _warmStarts.Take(key)?.Pack();
        _warmStarts.Keep(key, null);
        return packed;
    }

    /// <summary>Stops the solves, and frees what they kept.</summary>
    public void Dispose()
    {
        _released.CancelAsync().Ignore();
        _warmStarts.Dispose();
        _lease.Dispose();
        Answers.DropThrough(int.MaxValue);
    }

    /// <summary>A silo that does not answer costs only time: its scenarios start from cold.</summary>
    private async Task TakeOverAsync(IStudy study, IMemberGrain holder, SolveKey[] keys)
    {
        var asking = holder.HandOverAsync(input, keys);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        foreach (var (key, packed) in keys.Zip(asking.IsCompletedSuccessfully ? asking.Result : []))
        {
            _warmStarts.Keep(key, packed is null ? null : study.UnpackWarmStart(packed));
        }
    }

    /// <summary>Runs on a solver thread.</summary>
    private SolveOutcome Value(IStudy study, Solve solve, double[]? path, CancellationToken cancellation)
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
