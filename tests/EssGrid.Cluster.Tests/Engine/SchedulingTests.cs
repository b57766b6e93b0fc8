using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Valuing;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class SchedulingTests
{
    private readonly SolveHistory _history = new();

    [Fact]
    public void Silos_of_one_and_three_threads_settle_on_a_quarter_and_three_quarters_and_then_keep_their_scenarios()
    {
        Lane[] lanes = [Lane(1, threads: 1), Lane(2, threads: 3)];
        Simulate(lanes[..1], 400);

        var shares = Enumerable.Range(0, 4).Select(_ => Simulate(lanes, 400)).ToList();

        Assert.InRange(shares[^1].Count(lane => lane == lanes[0]), 95, 105);
        Assert.Equal(shares[^2], shares[^1]);
    }

    [Fact]
    public void A_hundred_silos_share_ten_thousand_scenarios_evenly()
    {
        Lane[] lanes = [.. Enumerable.Range(1, 100).Select(number => Lane(number, threads: 2))];

        Assert.All(Simulate(lanes, 10_000).CountBy(lane => lane), share => Assert.InRange(share.Value, 90, 110));
    }

    [Fact]
    public void What_waited_for_a_lost_silo_goes_to_the_others()
    {
        Lane[] lanes = [Lane(1, threads: 1), Lane(2, threads: 1)];
        Simulate(lanes, 4);
        var queues = new WorkQueues(Round(4).Pieces, _history);

        lanes[1].Threads = 0;
        queues.ReleaseLost();

        Assert.Equal(4, queues.Take(lanes[0], 1).Count + queues.Take(lanes[0], 1).Count);
    }

    [Fact]
    public void An_answer_that_comes_twice_counts_once()
    {
        var round = Round(2);

        foreach (var index in (int[])[1, 1, 0, 1])
        {
            round.Add(round.Pieces[index], new([10 + index], [], 0, false));
        }

        Assert.Equal((0, 21), (round.Remaining, round.Totals()[0].Sums[0][0]));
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

    private static Lane Lane(int port, int threads) => new(SiloAddress.New(System.Net.IPAddress.Loopback, port, 1)) { Threads = threads };

    private static StageRound Round(int scenarios) => new(new(
        new JobInput("job", "hash"),
        0,
        [new StageValuation(0, [.. Enumerable.Range(0, scenarios)], [.. Enumerable.Repeat(1.0, scenarios)], [[0]], 1, 1)],
        null));

    /// <summary>Plays one round in which every solve takes 10 ms of one thread, and says who solved each scenario.</summary>
    private Lane[] Simulate(Lane[] lanes, int scenarios)
    {
        const double Seconds = 0.01;
        var round = Round(scenarios);
        var queues = new WorkQueues(round.Pieces, _history);
        var solvers = new Lane[scenarios];
        var freeAt = new PriorityQueue<Lane, double>(lanes.Select(lane => (lane, 0.0)));
        while (freeAt.TryDequeue(out var lane, out var now))
        {
            var batch = queues.Take(lane, lanes.Sum(each => each.Threads));
            foreach (var piece in batch)
            {
                Assert.Null(solvers[piece.Position]);
                solvers[piece.Position] = lane;
                _history.Note(piece.Solve, new([0], [], Seconds, IsWarm: true), lane);
            }

            if (batch.Count > 0)
            {
                freeAt.Enqueue(lane, now + (batch.Count * Seconds / lane.Threads));
            }
        }

        Assert.DoesNotContain(null, solvers);
        return solvers;
    }
}
