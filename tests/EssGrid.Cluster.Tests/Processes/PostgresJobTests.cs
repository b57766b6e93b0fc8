using System.Net;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cluster.Tests.Processes;

public sealed class PostgresJobTests
{
    [PostgresFact]
    public async Task Two_silos_share_a_job_and_outlive_a_database_that_is_frozen_and_then_killed()
    {
        using var database = new Postgres();
        await database.StartAsync();
        using var cluster = new LocalCluster(database.Connection);
        var silos = await cluster.AddAsync(2);
        using var console = new ChildProcess(cluster.ByOrleans(["submit", .. TestStudies.Medium, "--id=a1", "--wait"]));
        await console.WaitForOutputAsync("\n");
        var before = await cluster.WaitAsync("a1", status => status.State == JobState.Running);

        database.Freeze();
        var unheard = await cluster.ByOrleans("jobs").RunAsync();
        using var package = new ReadOnlyMemoryContent(TestStudies.Package(TestStudies.Small));
        package.Headers.ContentType = new("application/json");
        using var refused = await ClusterExtensions.Http.PutAsync(new Uri(silos[0].Server, "v1/jobs/late"), package);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        Assert.Equal(JobState.Running, (await cluster.StatusAsync("a1")).State);
        await database.KillAsync();
        await database.StartAsync();

        await cluster.WaitAsync("a1", status => status.State == JobState.Done, before.Iteration);
        (await console.WaitAsync()).Exited(0);
        using var folder = new ScratchFolder();
        var results = await cluster.ByOrleans("results", "a1", "--out", folder.Root, "--json").RunAsync();
        await TestStudies.AssertAsRunAsync(TestStudies.Medium, results.Exited(0).Json());
        Assert.Contains("cannot be reached", unheard.Exited(1).Error);
        Assert.All(silos, silo => Assert.False(silo.Process.HasExited, cluster.Logs));
        await Assert.AllAsync(silos, async silo => Assert.True(await silo.MetricAsync("essgrid_solves_total") > 0));
        Assert.DoesNotContain(database.Password[..32], cluster.Logs + console.Error + unheard.Error);
    }
}
