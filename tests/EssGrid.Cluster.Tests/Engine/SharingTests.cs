using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class SharingTests
{
    [Fact]
    public async Task A_silo_that_joins_is_kept_busy_on_every_thread_and_what_it_held_when_killed_counts_once()
    {
        var (busy, isKilled) = (new int[2], new TaskCompletionSource());
        var study = new ScriptedStudy(context => context.SumAsync(100, 1))
        {
            Valuer = (work, cancellation) =>
            {
                Interlocked.Increment(ref busy[ScriptedStudy.Silo]);
                isKilled.Task.Wait(cancellation);
                return new([work.Scenario], []);
            },
        };
        await using var silos = await SilosInProcess.StartAsync(new() { Threads = 1 }, new() { Threads = 3 });
        await silos.SubmitAsync("job", study);
        await Eventually.HoldsAsync(() => busy is [1, 0]);

        var second = await silos.Cluster.StartAdditionalSiloAsync();
        await Eventually.HoldsAsync(() => busy is [1, 3]);
        await silos.Cluster.KillSiloAsync(second);
        isKilled.SetResult();

        Assert.Equal("4950", (await silos.WaitAsync("job", JobState.Done)).Summary);
    }

    [Fact]
    public async Task A_silo_that_takes_scenarios_over_gets_their_warm_starts_with_them()
    {
        const int Scenarios = 40;
        var (hasJoined, isHelping) = (new TaskCompletionSource(), new TaskCompletionSource());
        var study = new ScriptedStudy(async context =>
        {
            await context.SumAsync(Scenarios, 1);
            await hasJoined.Task;
            return await context.SumAsync(Scenarios, 2);
        })
        {
            Valuer = (work, cancellation) =>
            {
                if (ScriptedStudy.Silo == 1)
                {
                    isHelping.TrySetResult();
                }

                // Slow enough to be sent one at a time, and in the second round the first silo waits for help.
                cancellation.WaitHandle.WaitOne(30);
                (hasJoined.Task.IsCompleted ? isHelping.Task : Task.CompletedTask).Wait(cancellation);
                var solves = (work.WarmStart as CountedWarmStart)?.Solves ?? 0;
                return new([solves], []) { WarmStart = new CountedWarmStart(solves + 1) };
            },
        };
        await using var silos = await SilosInProcess.StartAsync(new() { Threads = 1 }, new() { Threads = 1 });
        await silos.SubmitAsync("job", study);
        await Eventually.HoldsAsync(() => study.Solved.Count == Scenarios);

        await silos.Cluster.StartAdditionalSiloAsync();
        hasJoined.SetResult();

        Assert.Equal($"{Scenarios}", (await silos.WaitAsync("job", JobState.Done)).Summary);
    }

    [Fact]
    public async Task Large_jobs_queue_for_their_places_and_a_small_one_passes_them()
    {
        using var mayEnd = new ManualResetEventSlim();
        ScriptedStudy Large() => new(async context =>
        {
            while (!mayEnd.IsSet)
            {
                await context.SumAsync(20, 1);
            }

            return 1;
        })
        {
            Valuer = (_, cancellation) => new([cancellation.WaitHandle.WaitOne(10) ? 0 : 1], []),
        };
        await using var silos = await SilosInProcess.StartAsync(new EngineOptions { Threads = 1, MaxJobs = 1, Trial = TimeSpan.FromSeconds(2) });

        await silos.SubmitAsync("first", Large());
        await silos.SubmitAsync("second", Large());
        await silos.WaitAsync("second", JobState.Running);
        await silos.WaitAsync("second", JobState.Queued);
        await silos.SubmitAsync("small", new(_ => Task.FromResult(7.0)));

        Assert.Equal("7", (await silos.WaitAsync("small", JobState.Done)).Summary);
        await Eventually.HoldsAsync(async () =>
            (await silos.Jobs.ListAsync()).Select(job => job.State).SequenceEqual([JobState.Running, JobState.Queued, JobState.Done]));
        mayEnd.Set();
        await silos.WaitAsync("second", JobState.Done);
    }
}
