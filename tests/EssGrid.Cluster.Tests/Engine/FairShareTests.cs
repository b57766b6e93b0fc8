using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Valuing;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class FairShareTests
{
    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_job_runs_at_once_however_many_came_before_it()
    {
        var (mayRun, _) = Admission.Decide(Jobs(30), new(), Start);

        Assert.Equal(["0", "1", "2", "3", "26", "27", "28", "29"], mayRun);
    }

    [Fact]
    public void Jobs_that_never_end_take_equal_turns()
    {
        var (jobs, minutes) = (Jobs(6), new int[6]);
        for (var minute = 0; minute < 600; minute++)
        {
            (var mayRun, jobs) = Admission.Decide(jobs, new(), Start.AddMinutes(minute));
            jobs = jobs.ConvertAll(job => mayRun.Contains(job.Status.Id) ? job with { Status = job.Status with { Iteration = minute + 1 } } : job);
            mayRun.ToList().ForEach(id => minutes[int.Parse(id, null)]++);
            Assert.Equal(minute == 0 ? 6 : EngineOptions.DefaultMaxJobs, mayRun.Count);
        }

        Assert.All(minutes, share => Assert.InRange(share, 390, 410));
    }

    [Fact]
    public void A_job_keeps_its_place_until_it_has_finished_an_iteration()
    {
        var (_, jobs) = Admission.Decide(Jobs(2), new() { MaxJobs = 1 }, Start);

        Assert.Equal(["0"], Admission.Decide(jobs, new() { MaxJobs = 1 }, Start.AddDays(1)).MayRun);
    }

    [Fact]
    public async Task A_job_that_comes_later_does_not_wait_for_all_that_an_earlier_one_has_queued()
    {
        using var pool = new SolverPool(new() { Threads = 1 });
        using var bothQueued = new ManualResetEventSlim();
        List<string> order = [];
        var large = pool.RunAsync(new(), 50, _ =>
        {
            bothQueued.Wait();
            order.Add("large");
            Thread.Sleep(1);
        }, default);
        var small = pool.RunAsync(new(), 1, _ => order.Add("small"), default);

        bothQueued.Set();
        await Task.WhenAll(large, small);

        Assert.InRange(order.IndexOf("small"), 0, 1);
    }

    private static ImmutableList<QueueEntry> Jobs(int count) =>
    [
        .. Enumerable.Range(0, count).Select(number =>
            new QueueEntry(JobStatus.Queued(new(new($"{number}", "hash"), "", "grid", null, null), Start.AddSeconds(number - count)), null)),
    ];
}
