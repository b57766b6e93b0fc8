using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Processes;

/// <summary>Each test breaks something under a grid job that is under way, and then demands the answer that <c>run</c> gives.</summary>
public sealed class FaultTests : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly Azurite _storage;
    private readonly CheckpointGate _gate;
    private readonly LocalCluster _cluster;

    public FaultTests(SharedAzurite azurite)
    {
        _storage = azurite.Storage;
        _gate = new(_storage);
        _cluster = new(_gate.Connection);
    }

    private LocalSilo Coordinator => _cluster.Silos.Single(silo => silo.Process.Error.Contains("is coordinated here", StringComparison.Ordinal));

    public void Dispose()
    {
        _cluster.Dispose();
        _gate.Dispose();
    }

    [AzuriteFact]
    public async Task A_job_outlives_its_console_and_a_worker_silo_that_are_killed()
    {
        await _cluster.AddAsync(2);
        using var console = new ChildProcess(_cluster.ByOrleans(["submit", .. TestStudies.Medium, "--wait"]));
        await console.WaitForOutputAsync("\n");
        var before = await UnderWayAsync(console.Output.Trim());

        console.Kill();
        _cluster.Silos.Single(silo => silo != Coordinator).Process.Kill();

        await AssertFinishesAsync(before);
    }

    [AzuriteFact]
    public async Task A_job_and_its_watcher_outlive_the_silo_of_its_coordinator()
    {
        await _cluster.AddAsync(2);
        using var console = new ChildProcess(_cluster.ByOrleans(["submit", .. TestStudies.Medium, "--wait"]));
        await console.WaitForOutputAsync("\n");
        var before = await UnderWayAsync(console.Output.Trim());

        Coordinator.Process.Kill();

        await AssertFinishesAsync(before, resumes: true);
        Assert.Equal(before.Id, (await console.WaitAsync()).Exited(0).Output.TrimEnd());
    }

    [AzuriteFact]
    public async Task A_job_outlives_all_its_silos_and_goes_on_unasked_when_another_number_is_started()
    {
        var silos = await _cluster.AddAsync(2);
        var before = await UnderWayAsync(await _cluster.SubmitAsync(TestStudies.Medium));

        Array.ForEach(silos, silo => silo.Process.Kill());
        _gate.Open();
        var successor = (await _cluster.AddAsync(1))[0];

        await successor.Process.WaitForErrorAsync($"Job {before.Id} is coordinated here");
        await AssertFinishesAsync(before, resumes: true);
    }

    [AzuriteFact]
    public async Task A_job_waits_out_half_a_minute_without_its_storage()
    {
        await _cluster.AddAsync(2);
        var before = await UnderWayAsync(await _cluster.SubmitAsync(TestStudies.Medium));

        await _storage.StopAsync();
        _gate.Open();
        await Task.Delay(TimeSpan.FromSeconds(30));
        var during = await _cluster.StatusAsync(before.Id);
        await _storage.StartAsync();

        Assert.Equal(JobState.Running, during.State);
        await AssertFinishesAsync(during);
        Assert.All(_cluster.Silos, silo => Assert.False(silo.Process.HasExited));
        Assert.DoesNotContain(_storage.Key, _cluster.Logs);
    }

    [AzuriteFact]
    public async Task A_silo_that_is_told_to_stop_hands_its_job_over()
    {
        var first = (await _cluster.AddAsync(1))[0];
        var before = await UnderWayAsync(await _cluster.SubmitAsync(TestStudies.Medium));

        await _cluster.AddAsync(1);
        first.Process.Signal("TERM");

        Assert.Contains($"Job {before.Id} is handed over", (await first.Process.WaitAsync()).Exited(0).Error);
        await AssertFinishesAsync(before, resumes: true);
    }

    [AzuriteFact]
    public async Task A_silo_that_joins_during_a_job_takes_a_share_of_it()
    {
        _gate.Open();
        var first = (await _cluster.AddAsync(1))[0];
        var id = await _cluster.SubmitAsync(TestStudies.Huge);
        await _cluster.WaitAsync(id, status => status.ScenariosDone > 0);
        Assert.InRange(await first.MetricAsync("essgrid_solves_waiting"), 1, 5000);

        var second = (await _cluster.AddAsync(1))[0];

        await Eventually.HoldsAsync(async () => await second.MetricAsync("essgrid_solves_total") >= 10);
    }

    [AzuriteFact]
    public async Task A_cancelled_job_resumes_when_it_is_submitted_again()
    {
        var silo = (await _cluster.AddAsync(1))[0];
        var before = await UnderWayAsync(await _cluster.SubmitAsync(TestStudies.Medium));
        await Eventually.HoldsAsync(async () => await silo.MetricAsync("essgrid_gap") == (await _cluster.StatusAsync(before.Id)).Gap);

        (await _cluster.ByHttp("cancel", before.Id).RunAsync()).Exited(0);
        await Eventually.HoldsAsync(async () => await silo.MetricAsync("essgrid_gap") == 0);

        Assert.Equal(before.Id, await _cluster.SubmitAsync(TestStudies.Medium));
        await AssertFinishesAsync(before);
    }

    private async Task<JobStatus> UnderWayAsync(string id)
    {
        await _gate.Reached;
        return await _cluster.WaitAsync(id, status => status is { State: JobState.Running, Iteration: CheckpointGate.Iteration });
    }

    private async Task AssertFinishesAsync(JobStatus before, bool resumes = false)
    {
        _gate.Open();
        var id = before.Id;
        var done = await _cluster.WaitAsync(id, status => status.State == JobState.Done, before.Iteration);
        await TestStudies.AssertAsRunAsync(TestStudies.Medium, await _cluster.ResultAsync(id));

        // A round that was computed again would be in the journal twice.
        var blobs = _cluster.Blobs(_storage);
        var requests = await Task.WhenAll(Enumerable.Range(1, done.Iteration)
            .Select(async number => Checkpoint.Read(await blobs.ReadAsync(BlobNames.Round(id, number), default))!.RequestHash));
        Assert.InRange(done.Iteration, before.Iteration + 1, int.MaxValue);
        Assert.Empty(requests.Take(before.Iteration).Intersect(requests.Skip(before.Iteration)));
        if (resumes)
        {
            var survivor = _cluster.Silos.Single(silo => !silo.Process.HasExited);
            await Eventually.HoldsAsync(async () => await survivor.MetricAsync("essgrid_rounds_total") > 0);
            Assert.InRange(await survivor.MetricAsync("essgrid_rounds_total"), 1, done.Iteration - before.Iteration);
        }
    }
}
