using System.Text.Json;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Grid;
using Microsoft.Extensions.DependencyInjection;

namespace EssGrid.Cluster.Tests.Intake;

public sealed class SubmittingTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private SilosInProcess _silos = null!;

    private IGrainFactory Grains => _silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    public async Task InitializeAsync() => _silos = await SilosInProcess.StartAsync(new EngineOptions { Threads = 1, PathBytes = 1 });

    public async Task DisposeAsync() => await _silos.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("analysis: [vss, evpi]")]
    [InlineData("  reduce_to: 5")]
    [InlineData("solver: {method: extensive}")]
    public async Task Given_paths_are_stored_in_blocks_give_the_same_answer_and_go_with_their_job(string more)
    {
        var package = Packages.Of(Packages.WriteStudy(_folder, paths: 40, more));
        var expected = await DirectSearch.RunAsync<GridResult>(PackageFormat.Read(package).Open());

        await _silos.Jobs.SubmitAsync("job", package, null);
        await _silos.WaitAsync("job", JobState.Done);

        Assert.Equal(expected.TotalCost, await TotalCostAsync("job"), 2e-4 * expected.TotalCost);
        Assert.Equal(3, (await BlobsAsync("job/paths")).Count);
        Assert.EndsWith(".outline", Assert.Single(await BlobsAsync("job/inputs")));
        await _silos.Jobs.DeleteAsync("job");
        Assert.Empty(await BlobsAsync("job"));
    }

    [Fact]
    public async Task Deleting_a_job_leaves_the_paths_of_another_job_of_the_same_study()
    {
        await _silos.Jobs.SubmitAsync("first", Packages.WithGivenPaths, null);
        await _silos.WaitAsync("first", JobState.Done);
        using var held = _silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<StudyCache>()
            .Lease(new("first", BlobNames.Hash(Packages.WithGivenPaths)));
        await held.OpenAsync();
        await _silos.Jobs.DeleteAsync("first");

        await _silos.Jobs.SubmitAsync("second", Packages.WithGivenPaths, null);

        Assert.Equal(ResultStatus.Optimal, (await _silos.WaitAsync("second", JobState.Done)).Result);
    }

    [Fact]
    public async Task A_client_that_stores_its_package_itself_can_submit_and_repeat_and_its_paths_are_stored_once()
    {
        await SubmitStoredAsync("job", Packages.WithGivenPaths);
        await _silos.WaitAsync("job", JobState.Done);
        var stored = await BlobsAsync("job");

        Assert.Equal(JobState.Done, (await SubmitStoredAsync("job", Packages.WithGivenPaths)).State);
        Assert.Equal(JobState.Done, (await _silos.Jobs.SubmitAsync("job", Packages.WithGivenPaths, null)).State);

        Assert.Equal(stored, await BlobsAsync("job"));
        Assert.EndsWith(".outline", Assert.Single(await BlobsAsync("job/inputs")));
        Assert.Equal(ReleasedCost, await TotalCostAsync("job"), 1e-3 * ReleasedCost);
    }

    [Fact]
    public async Task A_job_whose_package_was_stored_whole_by_the_released_silo_is_finished()
    {
        var input = new JobInput("job", BlobNames.Hash(Packages.WithGivenPaths));
        await _silos.Blobs.WriteAsync(BlobNames.Input(input), Packages.WithGivenPaths, default);
        var coordinator = Grains.GetGrain<ICoordinatorGrain>("job");

        await coordinator.SubmitAsync(new(input, "Released", "grid", null, null));
        await coordinator.AttendAsync(mayRun: true);
        await _silos.WaitAsync("job", JobState.Done);

        Assert.Equal(ReleasedCost, await TotalCostAsync("job"), 1e-3 * ReleasedCost);
    }

    [Theory]
    [InlineData("problem.solver.gap", "-1", "problem.solver.gap is -1")]
    [InlineData("header.kind", "\"hydrogen\"", "no study kind 'hydrogen'")]
    public async Task A_silo_refuses_a_bad_package_that_a_client_stored_itself_and_removes_it(string place, string text, string said)
    {
        var refusal = await Assert.ThrowsAsync<JobException>(() => SubmitStoredAsync("job", Packages.WithGivenPaths.With(place, text)));

        Assert.Equal(JobFault.BadInput, refusal.Fault);
        Assert.Contains(said, refusal.Message);
        Assert.Empty(await _silos.Jobs.ListAsync());
        Assert.Empty(await BlobsAsync("job"));
    }

    [Fact]
    public async Task Another_study_under_a_taken_id_is_refused_and_changes_no_blob()
    {
        var other = Packages.WithGivenPaths.With("problem.solver.gap", "0.01");
        await _silos.Jobs.SubmitAsync("job", Packages.WithGivenPaths, null);
        await _silos.WaitAsync("job", JobState.Done);
        var stored = await BlobsAsync("job");

        JobException[] refusals =
        [
            await Assert.ThrowsAsync<JobException>(() => _silos.Jobs.SubmitAsync("job", other, null)),
            await Assert.ThrowsAsync<JobException>(() => SubmitStoredAsync("job", other)),
            await Assert.ThrowsAsync<JobException>(() => SubmitStoredAsync("job", other.With("problem.network", "null"))),
        ];

        Assert.Equal([JobFault.Conflict, JobFault.Conflict, JobFault.BadInput], refusals.Select(refusal => refusal.Fault));
        Assert.Equal(stored, await BlobsAsync("job"));
    }

    private static double ReleasedCost =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Packages.Fixtures, "grid-stages-1/recorded/result.json")))
            .GetProperty("total_cost").GetDouble();

    /// <summary>As the Orleans client of version 0.1.0 submits.</summary>
    private async Task<JobStatus> SubmitStoredAsync(string id, byte[] package)
    {
        var input = new JobInput(id, BlobNames.Hash(package));
        await _silos.Blobs.WriteAsync(BlobNames.Input(input), package, default);
        return await Grains.GetGrain<IRegistryGrain>(0).SubmitAsync(new(input, "Released", "grid", null, null));
    }

    private async Task<List<string>> BlobsAsync(string folder) =>
        [.. (await _silos.Blobs.ListAsync($"{BlobNames.AllJobs}/{folder}", default)).Order(StringComparer.Ordinal)];

    private async Task<double> TotalCostAsync(string id) =>
        JsonElement.Parse((await _silos.Jobs.ReadFileAsync(id, "result.json")).Span).GetProperty("total_cost").GetDouble();
}
