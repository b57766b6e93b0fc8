using System.Text.Json;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>The same jobs on one silo and on two, of one thread each, with Azurite on the same cores.</summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const int Paths = 100;
    private const double Target = 1.7;

    /// <summary>Silos are long-lived, so these jobs go first and have their code compiled. They leave nothing that another seed could use.</summary>
    private static readonly int[] WarmUpSeeds = [901, 902, 903, 904, 905, 906];

    private static readonly int[] Seeds = [1, 2, 3, 4, 5];

    public string Name => "cluster";

    public string Description => $"Two one-thread silos against one, on {Paths} ARTA paths of the 300-bus case.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var study = GridScalingBenchmark.Drawn(Paths);
        var title = $"{study.Title}, two silos against one";
        if (Azurite.Absence is { } reason)
        {
            run.Table.Add(title, reason, $"{Target} times as fast");
            return;
        }

        using var storage = new Azurite();
        await storage.StartAsync();
        using LocalCluster single = new(storage.Connection), pair = new(storage.Connection);
        await Task.WhenAll(single.AddAsync(1), pair.AddAsync(2));

        // The clusters take turns, so that a drift in the machine's speed slows both.
        List<(TimeSpan One, TimeSpan Two)> times = [];
        foreach (var seeded in WarmUpSeeds.Concat(Seeds).Select(seed => study.With($"seed={seed}")))
        {
            times.Add((await TimeAsync(single, seeded), await TimeAsync(pair, seeded)));
        }

        var warm = times[WarmUpSeeds.Length..];
        var (one, two) = (Mean(warm.Select(job => job.One)), Mean(warm.Select(job => job.Two)));
        var ratios = warm.ConvertAll(job => job.One / job.Two);
        run.Table.Add(
            $"{title}, mean of {Seeds.Length} seeds",
            $"{Compared(one, two)} ({ratios.Min():0.00} to {ratios.Max():0.00})",
            $"{Target} times as fast",
            one / two >= Target);
        run.Table.Add("The same for the first job on new silos", Compared(times[0].One, times[0].Two));
    }

    private static TimeSpan Mean(IEnumerable<TimeSpan> times) => TimeSpan.FromSeconds(times.Average(time => time.TotalSeconds));

    private static string Compared(TimeSpan one, TimeSpan two) =>
        $"{BenchmarkTable.Text(two)} against {BenchmarkTable.Text(one)} = {one / two:0.00} times";

    /// <summary>From submission to the published result, by the cluster's own clock. The console leaves, as it would be on another machine.</summary>
    private static async Task<TimeSpan> TimeAsync(LocalCluster cluster, StudyInput study)
    {
        var id = (await ChildProcess.RunAsync(cluster.ByHttp(["submit", .. study.Arguments, "--quiet"]))).Exited(0).Output.Trim();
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
