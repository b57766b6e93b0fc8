using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Valuing;

namespace EssGrid.Cluster.Tests.Engine;

/// <summary>The queue and the director together, on silos that are only simulated.</summary>
public sealed class PlacementTests
{
    private const int PairsPerThread = 3;

    private readonly SolveHistory _history = new();

    [Fact]
    public void Silos_of_one_and_three_threads_settle_on_a_quarter_and_three_quarters_and_then_keep_nearly_all_their_scenarios()
    {
        Simulate([1], 400);

        var rounds = Enumerable.Range(0, 4).Select(_ => Simulate([1, 3], 400)).ToList();

        Assert.InRange(rounds[^1].Count(silo => silo == 0), 95, 105);
        Assert.InRange(rounds[^1].Zip(rounds[^2]).Count(silos => silos.First != silos.Second), 0, 8);
    }

    [Fact]
    public void A_hundred_silos_share_ten_thousand_scenarios_evenly() =>
        Assert.All(Simulate([.. Enumerable.Repeat(2, 100)], 10_000).CountBy(silo => silo), share => Assert.InRange(share.Value, 90, 110));

    [Fact]
    public void Of_two_long_pairs_on_one_silo_one_moves_to_an_idle_one()
    {
        Simulate([1], 2);

        Assert.Equal([0, 1], Simulate([1, 1], 2).Order());
    }

    [Theory]
    [InlineData(1000, 0.05, 1000, 1000)]
    [InlineData(30, 0.005, 30, 30)]
    [InlineData(1000, 0.005, 50, 200)]
    [InlineData(1000, 0.0001, 4, 50)]
    public void A_pair_has_a_grain_of_its_own_unless_pairs_are_cheap_and_many(int pairs, double seconds, int fewestGrains, int mostGrains)
    {
        var round = Round(pairs);
        _history.Note(round.Pairs[0].Solve, new([0], [], seconds, IsWarm: false), Address(0));
        var queue = new PairQueue(round.Pairs, _history);

        List<List<Pair>> grains = [];
        while (queue.Count > 0)
        {
            grains.Add(queue.Take(atOnce: 6));
        }

        Assert.InRange(grains.Count, fewestGrains, mostGrains);
        Assert.Equal(round.Pairs, grains.SelectMany(block => block));
    }

    private static SiloAddress Address(int silo) => SiloAddress.New(System.Net.IPAddress.Loopback, 1 + silo, 1);

    private static StageRound Round(int scenarios) => new(new(
        new JobInput("job", "hash"),
        0,
        [new StageValuation(0, [.. Enumerable.Range(0, scenarios)], [.. Enumerable.Repeat(1.0, scenarios)], [[0]], 1, 1)],
        null));

    /// <summary>Plays one round in which every solve takes 50 ms of one thread, and says which silo solved each scenario.</summary>
    private int[] Simulate(int[] threads, int scenarios)
    {
        const double Seconds = 0.05;
        SiloAddress[] silos = [.. threads.Select((_, silo) => Address(silo))];
        var (inHand, freeAt, solvers) = (new int[silos.Length], new double[silos.Length], new int[scenarios]);
        var queue = new PairQueue(Round(scenarios).Pairs, _history);
        var answers = new PriorityQueue<int, double>();
        var (atOnce, now) = (PairsPerThread * threads.Sum(), 0.0);
        while (queue.Count > 0)
        {
            if (answers.Count == atOnce && answers.TryDequeue(out var answered, out now))
            {
                inHand[answered]--;
            }

            var pair = Assert.Single(queue.Take(atOnce));
            var chosen = PairPlacementDirector.Choose(
                _history.HomeOf(pair.Solve), silos, each => (double)inHand[each.Endpoint.Port - 1] / threads[each.Endpoint.Port - 1]);
            var silo = solvers[pair.Position] = chosen.Endpoint.Port - 1;
            inHand[silo]++;
            answers.Enqueue(silo, freeAt[silo] = Math.Max(now, freeAt[silo]) + (Seconds / threads[silo]));
            _history.Note(pair.Solve, new([0], [], Seconds, IsWarm: true), chosen);
        }

        return solvers;
    }
}
