using System.Text.Json;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>Silo processes of one thread each, with Azurite on the same cores.</summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const double SpeedUp = 1.8;
    private const int LargeJobs = 6;

    public string Name => "cluster";

    public string Description => "Two new silos against one on 1,000 paths, and a small job behind six large ones.";

    public async Task RunAsync(BenchmarkRun run)
    {
        if (Azurite.Absence is { } reason)
        {
            run.Table.Add("A cluster", reason);
            return;
        }

        using var storage = new Azurite();
        await storage.StartAsync();
        var study = GridScalingBenchmark.Drawn(1000);
        TimeSpan one;
        using (var single = new LocalCluster(storage.Connection))
        {
            await single.AddAsync(1);
            one = await TimeAsync(single, study);
        }

        using var pair = new LocalCluster(storage.Connection);
        await pair.AddAsync(2);
        var two = await TimeAsync(pair, study);
        run.Table.Add(
            $"{study.Title}, the first job of two silos against one's",
            $"{BenchmarkTable.Text(two)} against {BenchmarkTable.Text(one)} = {one / two:0.00} times as fast",
            $"{SpeedUp} times or more",
            one / two >= SpeedUp);

        for (var seed = 1; seed <= LargeJobs; seed++)
        {
            await SubmitAsync(pair, GridScalingBenchmark.Drawn(5000).With($"seed={100 + seed}"));
        }

        var small = Repository.HasShared
            ? new("IEEE 14-bus, 5 paths", Repository.Shared("cases/grid-ieee14/study-5.yaml"), [])
            : GridScalingBenchmark.Drawn(2);
        run.Table.AddTime($"{small.Title}, behind {LargeJobs} jobs of 5,000 paths", await TimeAsync(pair, small), TimeSpan.FromSeconds(15));
    }

    private static async Task<string> SubmitAsync(LocalCluster cluster, StudyInput study) =>
        (await ChildProcess.RunAsync(cluster.ByHttp(["submit", .. study.Arguments, "--quiet"]))).Exited(0).Output.Trim();

    /// <summary>From submission to the published result, by the cluster's own clock. The console leaves, as it would be on another machine.</summary>
    private static async Task<TimeSpan> TimeAsync(LocalCluster cluster, StudyInput study)
    {
        var id = await SubmitAsync(cluster, study);
        using var http = new HttpClient { BaseAddress = cluster.Silos[0].Server };
        while (true)
        {
            var status = JsonElement.Parse(await http.GetStringAsync($"v1/jobs/{id}?wait_s=20"));
            switch (status.GetProperty("state").GetString())
            {
                case "done":
                    return status.GetProperty("finished_at").GetDateTimeOffset() - status.GetProperty("submitted_at").GetDateTimeOffset();
                case not ("queued" or "running"):
                    throw new InvalidOperationException($"The job did not finish: {status}");
            }
        }
    }
}
