using EssGrid.Silo.Storage;

namespace EssGrid.Cluster.Tests.Storage;

[Collection(nameof(StorageServers))]
public sealed class OutageTests(StorageServers servers)
{
    private static readonly byte[] Content = [1, 2, 3];

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task A_frozen_store_fails_a_brief_call_and_a_patient_one_goes_on_when_it_thaws(StorageKind kind)
    {
        var server = await servers.ServerAsync(kind);
        var cluster = await servers.NewClusterAsync(kind);
        var (brief, patient) = (cluster.Blobs(Patience.Brief), cluster.Blobs(Patience.OfJobs));
        await brief.WriteAsync("a/b", Content, default);
        Task waiting;
        server.Freeze();
        try
        {
            Task[] calls =
            [
                brief.ReadAsync("a/b", default), brief.WriteAsync("a/large", new byte[20 << 20], default), brief.ListAsync("a", default),
                brief.TryCreateAsync("a/new", Content, default), brief.DeleteAsync("a/none", default),
            ];
            waiting = patient.WriteAsync("a/patient", Content, default);
            using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(1));
            var cancelled = patient.ReadAsync("a/b", cancellation.Token);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled.WaitAsync(Patience.Silence));

            var failures = await Task.WhenAll(
                calls.Select(call => Assert.ThrowsAsync<IOException>(() => call.WaitAsync(Patience.Silence * 3))));

            Assert.All(failures, failure => Assert.StartsWith($"The storage at {cluster.Storage} does not answer.", failure.Message));
            Assert.False(waiting.IsCompleted);
        }
        finally
        {
            server.Thaw();
        }

        await waiting;
        Assert.Equal(Content, (await patient.ReadAsync("a/patient", default))!.Value.ToArray());
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task A_silo_and_a_job_s_call_wait_for_a_store_that_is_not_up_yet(StorageKind kind)
    {
        var server = await servers.ServerAsync(kind);
        var cluster = await servers.NewClusterAsync(kind);
        await cluster.Blobs(Patience.Brief).WriteAsync("a/b", Content, default);
        await server.StopAsync();
        using var log = new StringWriter();

        var preparing = cluster.PrepareAsync(log);
        var reading = cluster.Blobs(Patience.OfJobs).ReadAsync("a/b", default);
        await Task.Delay(TimeSpan.FromSeconds(1));
        await server.StartAsync();

        await preparing;
        Assert.Contains("Waiting for the storage", log.ToString());
        Assert.Equal(Content, (await reading)!.Value.ToArray());
    }
}
