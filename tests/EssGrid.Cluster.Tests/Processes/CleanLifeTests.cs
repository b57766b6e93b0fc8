using EssGrid.Cluster.Tests.Storage;
using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Processes;

public sealed class CleanLifeTests
{
    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task Silos_that_start_and_stop_together_or_alone_log_no_error(StorageKind kind)
    {
        using var servers = new StorageServers();
        using var cluster = new LocalCluster((await servers.ServerAsync(kind)).Connection);

        await UseAndStopAsync(cluster, await cluster.AddAsync(2));
        var pair = await cluster.AddAsync(2);
        await UseAndStopAsync(cluster, pair[0]);
        await UseAndStopAsync(cluster, pair[1]);

        Assert.False(cluster.Logs.Split('\n').Any(line => line.Split(' ') is [_, _, "fail:" or "crit:", ..]), cluster.Logs);
        Assert.Equal(4, cluster.Logs.Split('\n').Count(line => line.Split(' ') is [_, _, "info:", _, "The", "silo", "is", "ready:", ..]));
    }

    private static async Task UseAndStopAsync(LocalCluster cluster, params LocalSilo[] silos)
    {
        (await cluster.ByHttp("jobs").RunAsync()).Exited(0);
        Array.ForEach(silos, silo => silo.Process.Signal("TERM"));
        await Assert.AllAsync(silos, async silo => (await silo.Process.WaitAsync()).Exited(0));
    }
}
