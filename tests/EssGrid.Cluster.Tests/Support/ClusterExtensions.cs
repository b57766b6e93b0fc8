using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Azure.Storage.Blobs;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>Looks into a cluster from the test's own process, which is quicker than starting a console for each look.</summary>
internal static class ClusterExtensions
{
    public static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = ChildProcess.Patience });

    public static Task<ProcessResult> RunAsync(this ProcessStartInfo start) => ChildProcess.RunAsync(start);

    public static async Task<string> SubmitAsync(this LocalCluster cluster, params string[] arguments) =>
        (await cluster.ByHttp(["submit", .. arguments]).RunAsync()).Exited(0).Output.TrimEnd();

    public static async Task<JobStatus> StatusAsync(this LocalCluster cluster, string id)
    {
        await using var client = ClusterClient.OverHttp(
            cluster.Silos.Last(silo => !silo.Process.HasExited).Server,
            cluster.Environment.GetValueOrDefault("ESSGRID_TOKEN"));
        return await client.CallAsync(jobs => jobs.GetStatusAsync(id, TimeSpan.Zero));
    }

    /// <summary>Waits until a job's status is as wanted. Its iteration must never go back meanwhile, nor the job fail.</summary>
    public static async Task<JobStatus> WaitAsync(this LocalCluster cluster, string id, Func<JobStatus, bool> isWanted, int atLeastIteration = 0)
    {
        JobStatus? status = null;
        await Eventually.HoldsAsync(async () =>
        {
            status = await cluster.StatusAsync(id);
            Assert.InRange(status.Iteration, atLeastIteration, int.MaxValue);
            atLeastIteration = status.Iteration;
            Assert.True(isWanted(status) || !status.HasEnded(), $"The job has ended: {status}\n{cluster.Logs}");
            return isWanted(status);
        });
        return status!;
    }

    public static async Task<JsonElement> ResultAsync(this LocalCluster cluster, string id)
    {
        using var folder = new ScratchFolder();
        return (await cluster.ByHttp("results", id, "--out", folder.Root, "--json").RunAsync()).Exited(0).Json();
    }

    public static IBlobStore Blobs(this LocalCluster cluster, Azurite storage) =>
        new ClusterAccess(StorageAccount.Parse(storage.Connection, _ => null), cluster.Name, Tls: null).Blobs(Patience.Brief);

    public static BlobContainerClient Container(this LocalCluster cluster, Azurite storage) =>
        new(storage.Connection, cluster.Name, new(BlobClientOptions.ServiceVersion.V2025_11_05));

    /// <summary>The blobs in which Orleans keeps the grains' state.</summary>
    public static async Task<List<string>> RecordsAsync(this LocalCluster cluster, Azurite storage) =>
        await cluster.Container(storage).GetBlobsAsync().Select(blob => blob.Name)
            .Where(name => name.Split('/')[0] is not (BlobNames.AllJobs or BlobNames.AllPaths))
            .ToListAsync();

    /// <summary>The sum of a metric's series, as Prometheus would scrape them.</summary>
    public static async Task<double> MetricAsync(this LocalSilo silo, string name) =>
        (await Http.GetStringAsync(new Uri(silo.Server, "metrics"))).Split('\n')
            .Where(line => line.Split('{', ' ')[0] == name)
            .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Split(' ')[1], CultureInfo.InvariantCulture));
}
