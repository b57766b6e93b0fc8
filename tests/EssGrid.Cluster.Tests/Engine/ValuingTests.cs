using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using EssGrid.Silo.Embedded;
using EssGrid.Studies.Engine;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class ValuingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private FolderBlobStore Blobs => new(_folder.Root);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Grains_give_to_the_last_bit_the_sums_that_one_thread_gives()
    {
        var random = new Random(7);
        double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        Valuation[] valuations = [.. Enumerable.Range(0, 12).Select(index =>
        {
            var scenarios = random.Next(1, 200);
            return new Valuation(index % 3, index, [.. Enumerable.Range(0, scenarios)], Numbers(scenarios), [.. Numbers(7).Chunk(1)])
            {
                Groups = Math.Min(scenarios, random.Next(1, 5)),
                CandidatesPerCall = random.Next(1, 9),
            };
        })];
        IReadOnlyList<StageValue> found = [];
        var study = new ScriptedStudy(async context => (found = await context.ValueAsync("all", valuations, default)).Count)
        {
            Valuer = (work, _) => new([.. work.Candidates.Select(each => Math.Sin(each[0] + work.Scenario + work.Measure))], [work.Stage]),
        };

        await using var silo = new OneSilo(Blobs);
        Assert.Equal(ResultStatus.Optimal, (await silo.RunAsync(study)).Result);

        var expected = await new DirectSearch(study).ValueAsync("all", valuations, default);
        Assert.Equal(expected.Select(value => value.Sums), found.Select(value => value.Sums));
        Assert.Equal(expected.Select(value => value.Kept), found.Select(value => value.Kept));
    }

    [Fact]
    public async Task No_more_solves_run_at_once_than_there_are_threads_and_none_on_the_thread_pool()
    {
        using var together = new Barrier(3);
        var threads = new HashSet<Thread>();
        var study = new ScriptedStudy(context => Thread.CurrentThread.IsThreadPoolThread ? Task.FromResult(-1.0) : context.SumAsync(30, 1))
        {
            Valuer = (work, cancellation) =>
            {
                lock (threads)
                {
                    threads.Add(Thread.CurrentThread);
                }

                together.SignalAndWait(cancellation);
                return new([Thread.CurrentThread.IsThreadPoolThread ? 0 : 1], []);
            },
        };

        await using var silo = new OneSilo(Blobs, new() { Threads = 3 });

        Assert.Equal("30", (await silo.RunAsync(study)).Summary);
        Assert.Equal(3, threads.Count);
    }

    [Theory]
    [InlineData(10_000, 10)]
    [InlineData(450, 4)]
    public async Task Scenarios_keep_their_warm_starts_as_far_as_the_budget_goes_and_free_them_at_the_end(int budgetBytes, int kept)
    {
        var study = new ScriptedStudy(async context =>
        {
            await context.SumAsync(10, 1);
            await context.SumAsync(10, 2);
            return await context.SumAsync(10, 3);
        })
        {
            Valuer = (work, _) =>
            {
                var earlier = (work.WarmStart as CountedWarmStart)?.Solves ?? 0;
                return new([earlier == 2 ? 1 : 0], []) { WarmStart = new CountedWarmStart(earlier + 1) };
            },
        };

        await using var silo = new OneSilo(Blobs, new() { WarmStartBytes = budgetBytes });

        Assert.Equal($"{kept}", (await silo.RunAsync(study)).Summary);
        var budget = await silo.ServiceAsync<WarmStartBudget>();
        await Eventually.HoldsAsync(() => budget.SpentBytes == 0);
    }

    [Fact]
    public async Task Paths_are_drawn_once_into_blobs_and_reach_their_scenarios_however_small_the_cache()
    {
        var sampler = new CountingSampler();
        int[] scenarios = [0, 1, 17, 1_000_003, 5];
        ScriptedStudy Study() => new(async context =>
            (await context.ValueAsync("all", [new(0, 0, scenarios, [1, 1, 1, 1, 1], [[0]])], default))[0].Sums[0][0])
        {
            Sampler = sampler,
            Valuer = (work, _) => new([work.Path![0] == work.Scenario ? 1 : 0], []),
        };

        await using var silo = new OneSilo(Blobs, new() { PathBytes = 1 });

        Assert.Equal("5", (await silo.RunAsync(Study())).Summary);
        Assert.Equal("5", (await silo.RunAsync(Study())).Summary);
        Assert.Equal(3, (await Blobs.ListAsync(BlobNames.AllPaths, default)).Count);
        Assert.Equal(3 * 16, sampler.Draws);
    }

    [Fact]
    public async Task A_solve_that_fails_once_is_solved_again_from_cold()
    {
        var study = new ScriptedStudy(async context => await context.SumAsync(4, 1) + await context.SumAsync(4, 2))
        {
            Valuer = (work, _) => work.WarmStart is null
                ? new([work.Candidates[0][0]], []) { WarmStart = new CountedWarmStart(1) }
                : throw new InvalidOperationException("The basis is singular."),
        };

        await using var silo = new OneSilo(Blobs);

        Assert.Equal("12", (await silo.RunAsync(study)).Summary);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public async Task A_solve_that_fails_for_good_ends_the_job_with_the_reason(bool isUnsolvable, int expectedTries)
    {
        var tries = 0;
        var study = new ScriptedStudy(context => context.SumAsync(1, 1))
        {
            Valuer = (_, _) =>
            {
                tries++;
                throw isUnsolvable ? new UnsolvableStudyException("Bus 7 is cut off.") : new InvalidOperationException("Bus 7 is cut off.");
            },
        };

        await using var silo = new OneSilo(Blobs);
        var status = await silo.RunAsync(study);

        Assert.Equal((JobState.Failed, isUnsolvable, expectedTries), (status.State, status.BadInput, tries));
        Assert.EndsWith("Bus 7 is cut off.", status.Error);
    }

    private sealed class CountingSampler : IPathSampler
    {
        private int _draws;

        public int Draws => _draws;

        public string Fingerprint => "../counting";

        public double[] Draw(int path)
        {
            Interlocked.Increment(ref _draws);
            return [path, 0.5];
        }
    }
}
