using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using EssGrid.Silo.Embedded;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class PairTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_repeated_call_costs_nothing_until_its_round_is_stored()
    {
        var (study, blobs) = (new ScriptedStudy(_ => Task.FromResult(0.0)), new FolderBlobStore(_folder.Root));
        var package = PackageFormat.Write(study.Package());
        var input = new JobInput("job", BlobNames.Hash(package.Span));
        await blobs.WriteAsync(BlobNames.Input(input), package, default);
        await using var silo = new OneSilo(blobs);
        var grains = await silo.ServiceAsync<IGrainFactory>();
        async Task<double> ValueAsync(int scenario, int round) => (await grains.GetGrain<IPairGrain>($"scenario {scenario}")
            .ValueAsync(new(input, [new Solve(new(0, scenario, 0, 0), 0, [[3]])], null, round, StoredRounds: round - 1, null), default)).Outcomes[0].Summed[0];

        Assert.Equal((21, 21, 1), (await ValueAsync(7, round: 1), await ValueAsync(7, round: 1), study.Solved.Count));

        await ValueAsync(8, round: 2);
        await Eventually.HoldsAsync(async () => await ValueAsync(7, round: 1) == 21 && study.Solved.Count > 2);
    }

    [Fact]
    public async Task Each_scenario_and_candidate_has_a_grain_and_none_is_left_when_the_job_has_ended()
    {
        var (hasValued, mayEnd) = (new TaskCompletionSource(), new TaskCompletionSource());
        var study = new ScriptedStudy(async context =>
        {
            await context.ValueAsync("all", [ScriptedStudy.Over(5, 0) with { Candidates = [[1], [2], [3]], CandidatesPerCall = 1 }], default);
            hasValued.SetResult();
            await mayEnd.Task;
            return 1;
        })
        {
            Valuer = (_, cancellation) => new([cancellation.WaitHandle.WaitOne(10) ? 0 : 1], []),
        };
        await using var silos = await SilosInProcess.StartAsync(new Grains.EngineOptions { Threads = 2 });
        async Task<int> PairsAsync() => Assert.Single(await silos.Jobs.ListSilosAsync()).Grains!.GetValueOrDefault("pair");

        await silos.SubmitAsync("job", study);
        await hasValued.Task;
        Assert.Equal(5 * 3, await PairsAsync());

        mayEnd.SetResult();
        await Eventually.HoldsAsync(async () => await PairsAsync() == 0);
    }
}
