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

        // As soon as they are ready, while the registry is still waking; and then one by one, after use.
        await StopAsync(await cluster.AddAsync(1));
        await StopAsync(await cluster.AddAsync(2));
        foreach (var silo in await cluster.AddAsync(2))
        {
            (await cluster.ByHttp("jobs").RunAsync()).Exited(0);
            await StopAsync(silo);
        }

        Assert.False(cluster.Logs.Split('\n').Any(line => line.Split(' ') is [_, _, "fail:" or "crit:", ..]), cluster.Logs);
        Assert.Equal(5, cluster.Logs.Split('\n').Count(line => line.Split(' ') is [_, _, "info:", _, "The", "silo", "is", "ready:", ..]));
    }

    private static async Task StopAsync(params LocalSilo[] silos)
    {
        Array.ForEach(silos, silo => silo.Process.Signal("TERM"));
        await Assert.AllAsync(silos, async silo => (await silo.Process.WaitAsync()).Exited(0));
    }
}
