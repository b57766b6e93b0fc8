using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Processes;

/// <summary>What a user is told while something is broken.</summary>
public sealed class TroubleTests : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly Azurite _storage;
    private readonly CheckpointGate _gate;
    private readonly LocalCluster _cluster;

    public TroubleTests(SharedAzurite azurite)
    {
        _storage = azurite.Storage;
        _gate = new(_storage);
        _cluster = new(_gate.Connection);
    }

    public void Dispose()
    {
        _cluster.Dispose();
        _gate.Dispose();
    }

    [AzuriteFact]
    public async Task Status_and_watch_say_that_a_job_waits_for_its_storage_and_one_whose_record_is_lost_still_ends()
    {
        await _cluster.AddAsync(1);
        var id = await _cluster.SubmitAsync(TestStudies.Medium);
        await _gate.Reached;
        using var watch = new ChildProcess(_cluster.ByHttp("watch", id));

        await watch.WaitForErrorAsync("The job is waiting for the storage");
        Assert.Contains("for the storage", (await _cluster.ByHttp("status", id).RunAsync()).Exited(0).Output);

        var blobs = _cluster.Blobs(_storage);
        var records = await _cluster.RecordsAsync(_storage);
        await Task.WhenAll(records.Select(name => blobs.DeleteAsync(name, default)));
        _gate.Open();

        (await watch.WaitAsync()).Exited(0);
        Assert.Equal(2, records.Count);
        await Eventually.HoldsAsync(async () => (await _cluster.RecordsAsync(_storage)).SequenceEqual(records));
        Assert.NotEmpty(await blobs.ListAsync(BlobNames.Results(id), default));
        Assert.Matches(
            @"(?s)Queued\..*Started on silo 127\.0\.0\.1:\d+, from iteration 0.*Waits for the storage.*Done at iteration",
            (await _cluster.ByOrleans("logs", id).RunAsync()).Exited(0).Output);
        Assert.Single(_cluster.Logs.Split('\n'), line => line.Contains("is coordinated here", StringComparison.Ordinal));
    }

    [AzuriteFact]
    public async Task A_frozen_silo_is_named_and_its_pairs_go_elsewhere()
    {
        _gate.Open();
        var coordinator = (await _cluster.AddAsync(1))[0];
        var id = await _cluster.SubmitAsync(TestStudies.Huge);
        await _cluster.WaitAsync(id, status => status.ScenariosDone > 0);
        var worker = (await _cluster.AddAsync(1))[0];
        await Eventually.HoldsAsync(async () => await worker.MetricAsync("essgrid_pairs_total") >= 10);
        var listed = (await _cluster.ByOrleans("silos", "--json").RunAsync()).Exited(0).Json().EnumerateArray().ToList();
        Assert.Equal([1, 1], listed.Select(silo => silo.GetProperty("threads").GetInt32()));
        Assert.All(listed, silo => Assert.InRange(silo.GetProperty("grains").GetProperty("pair").GetInt32(), 1, int.MaxValue));

        worker.Process.Signal("STOP");

        await coordinator.Process.WaitForErrorAsync("It does not answer.");
        var frozen = await StatusAsync(coordinator, id);
        Assert.Contains($"silo 127.0.0.1:{worker.Server.Port + 1}", frozen.Waiting);
        await Eventually.HoldsAsync(async () => await StatusAsync(coordinator, id) is { Waiting: null } now && now.Iteration > frozen.Iteration);
    }

    [AzuriteFact]
    public async Task Another_silo_answers_for_a_job_whose_coordinator_is_frozen()
    {
        var coordinator = (await _cluster.AddAsync(1))[0];
        var id = await _cluster.SubmitAsync(TestStudies.Medium);
        await _gate.Reached;
        var other = (await _cluster.AddAsync(1))[0];
        await StatusAsync(other, id);

        coordinator.Process.Signal("STOP");

        Assert.Contains("the silo that coordinates it", (await StatusAsync(other, id)).Waiting);
        _gate.Open();
        await _cluster.WaitAsync(id, status => status.State == JobState.Done);
    }

    private static async Task<JobStatus> StatusAsync(LocalSilo silo, string id)
    {
        await using var client = Silo.Clients.ClusterClient.OverHttp(silo.Server, token: null);
        return await client.CallAsync(jobs => jobs.GetStatusAsync(id, TimeSpan.Zero));
    }
}
