using System.Text.Json;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>One job on one silo and on two, of one thread each, with Azurite and the console on the same machine.</summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const int Paths = 100;
    private const double Target = 1.7;

    public string Name => "cluster";

    public string Description => $"Two one-thread silos against one, on {Paths} ARTA paths of the 300-bus case.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var title = $"{(Repository.HasShared ? "IEEE 300-bus" : "Built-in 300-bus example")}, {Paths} ARTA paths";
        if (Azurite.Absence is { } reason)
        {
            run.Table.Add($"{title}, two silos against one", reason, $"{Target} times as fast");
            return;
        }

        var file = Repository.HasShared ? Repository.Shared("cases/grid-ieee300/study-arta.yaml") : Repository.File("examples/grid/study.yaml");
        var study = new StudyInput(title, file, ["analysis=[]"]);
        using var storage = new Azurite();
        await storage.StartAsync();
        var (one, two) = (await TimeAsync(storage, study, silos: 1), await TimeAsync(storage, study, silos: 2));
        run.Table.Add(
            $"{title}, two silos against one",
            $"{BenchmarkTable.Text(two.Time)} ({two.Iterations} iterations) against {BenchmarkTable.Text(one.Time)} ({one.Iterations}) " +
            $"= {one.Time / two.Time:0.00} times",
            $"{Target} times as fast",
            one.Time / two.Time >= Target);
    }

    /// <summary>
    /// From submission to the published result, by the cluster's own clock. Silos are long-lived, so a smaller job with another
    /// seed goes first and has their code compiled; it leaves no paths or warm starts that the measured one could use.
    /// </summary>
    private static async Task<(TimeSpan Time, int Iterations)> TimeAsync(Azurite storage, StudyInput study, int silos)
    {
        using var cluster = new LocalCluster(storage.Connection);
        await cluster.AddAsync(silos);
        await FinishAsync(cluster, study.With("scenarios.arta.count=16", "seed=999"));
        var status = await FinishAsync(cluster, study.With($"scenarios.arta.count={Paths}"));
        return (
            status.GetProperty("finished_at").GetDateTimeOffset() - status.GetProperty("submitted_at").GetDateTimeOffset(),
            status.GetProperty("iteration").GetInt32());
    }

    private static async Task<JsonElement> FinishAsync(LocalCluster cluster, StudyInput study) =>
        (await ChildProcess.RunAsync(cluster.ByHttp(["submit", .. study.Arguments, "--wait", "--json", "--quiet"]))).Exited(0).Json();
}
