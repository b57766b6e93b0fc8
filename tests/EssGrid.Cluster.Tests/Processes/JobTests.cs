using System.Diagnostics;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Processes;

[Collection(nameof(TwoSilos))]
public sealed class JobTests(TwoSilos silos)
{
    private readonly LocalCluster _cluster = silos.Cluster;

    public static TheoryData<string, bool> KindsAndWays()
    {
        TheoryData<string, bool> cases = [];
        foreach (var kind in EssGrid.Studies.Engine.StudyKinds.All.Select(kind => kind.Name).Where(kind => File.Exists(TestStudies.Example(kind))))
        {
            cases.Add(kind, true);
            cases.Add(kind, false);
        }

        return cases;
    }

    [AzuriteTheory, MemberData(nameof(KindsAndWays))]
    public async Task Every_kind_gives_on_two_silos_what_run_gives(string kind, bool overHttp)
    {
        using var folder = new ScratchFolder();
        Func<IEnumerable<string>, ProcessStartInfo> console = overHttp ? _cluster.ByHttp : _cluster.ByOrleans;
        var id = $"{kind}-{overHttp}";

        var submitted = (await console(["submit", TestStudies.Example(kind), "--id", id, "--wait"]).RunAsync()).Exited(0);
        var result = (await console(["results", id, "--out", folder.Root, "--json"]).RunAsync()).Exited(0).Json();

        Assert.Equal($"{id}\n", submitted.Output);
        await TestStudies.AssertAsRunAsync([TestStudies.Example(kind)], result);
        Assert.All(result.GetProperty("tables").EnumerateArray(), table => Assert.True(File.Exists(folder[table.GetString()!])));
        Assert.Contains("</html>", File.ReadAllText(folder["report.html"]));
    }

    [AzuriteFact]
    public async Task A_secure_tree_with_alternatives_few_sites_and_a_range_gives_on_two_silos_what_run_gives()
    {
        using var folder = new ScratchFolder();
        string[] settings =
        [
            "security.rating_scale=1.3", "storage.max_sites=1", "analysis=[range]", "solver.gap=1e-8", "scenarios.history.to=2025-01-23",
            $"generators={Repository.File("examples/grid/alternatives/generators.csv")}",
        ];
        string[] study = [TestStudies.Example("grid/tree"), .. settings.SelectMany(setting => new[] { "--set", setting })];

        (await _cluster.ByHttp(["submit", .. study, "--id", "decisions", "--wait"]).RunAsync()).Exited(0);
        var result = (await _cluster.ByHttp(["results", "decisions", "--out", folder.Root, "--json"]).RunAsync()).Exited(0).Json();

        await TestStudies.AssertAsRunAsync(study, result);
        Assert.Equal(7, result.GetProperty("tree").GetProperty("nodes").GetArrayLength());
        Assert.True(result.GetProperty("range").GetProperty("max_power_mw").GetDouble() > 1);
    }

    [AzuriteTheory]
    [InlineData("given", "history: {file: synthetic-year.csv, path: all, from: 2025-06-20, to: 2025-08-20}, outage_draws: 2")]
    [InlineData("drawn", "arta: {path: year, count: 1, history: {file: synthetic-year.csv}}")]
    public async Task Long_periods_with_outages_and_their_adequacy_give_on_two_silos_what_run_gives(string id, string scenarios)
    {
        using var folder = new ScratchFolder();
        string[] study = [TestStudies.Example("grid/year"), "--set", $"scenarios={{{scenarios}}}", "--set", "adequacy.max_draws=32"];

        await _cluster.SubmitAsync([.. study, "--id", id, "--wait"]);
        var result = (await _cluster.ByHttp("results", id, "--out", folder.Root, "--json").RunAsync()).Exited(0).Json();

        await TestStudies.AssertAsRunAsync(study, result);
        Assert.True(result.GetProperty("reliability").GetProperty("unserved_mwh_without_storage").GetDouble() > 0);
        Assert.True(File.Exists(folder["schedule.csv"]));
    }

    [AzuriteFact]
    public async Task Submitting_again_gives_the_same_job_until_it_is_deleted()
    {
        string[] study = [.. TestStudies.Small, "--set", "name=Submitted twice"];
        var ids = await Task.WhenAll(_cluster.SubmitAsync(study), _cluster.SubmitAsync(study));
        var id = Assert.Single(ids.Distinct());
        var done = (await _cluster.ByHttp("watch", id, "--json").RunAsync()).Exited(0).Json();

        Assert.Equal("done", done.GetProperty("state").GetString());
        Assert.Contains("submitted before", (await _cluster.ByOrleans(["submit", .. study]).RunAsync()).Exited(0).Error);
        Assert.Single(
            (await _cluster.ByHttp("jobs").RunAsync()).Exited(0).Output.Split('\n'), line => line.EndsWith("Submitted twice", StringComparison.Ordinal));
        Assert.Contains("another study", (await _cluster.ByOrleans(["submit", .. TestStudies.Small, "--id", id]).RunAsync()).Exited(2).Error);

        (await _cluster.ByHttp("delete", id).RunAsync()).Exited(0);
        Assert.Contains($"no job {id}", (await _cluster.ByHttp("status", id).RunAsync()).Exited(2).Error);
        Assert.DoesNotContain(id, (await _cluster.ByHttp("jobs", "--json").RunAsync()).Exited(0).Output);
        Assert.Empty(await _cluster.Blobs(silos.Storage).ListAsync(BlobNames.Job(id), default));
    }

    [AzuriteFact]
    public async Task Sample_paths_are_in_the_container_and_a_second_job_with_the_same_model_and_seed_draws_none()
    {
        var container = _cluster.Container(silos.Storage);
        async Task<List<string>> PathBlobsAsync(params string[] settings)
        {
            await _cluster.SubmitAsync([.. TestStudies.Small, .. settings.Select(setting => $"--set={setting}"), "--wait"]);
            return await container.GetBlobsAsync(default, default, "paths/", default)
                .Select(blob => $"{blob.Name} {blob.Properties.ETag}").ToListAsync();
        }

        var before = await PathBlobsAsync("seed=41");
        var first = await PathBlobsAsync("seed=42");
        var second = await PathBlobsAsync("seed=42", "storage.site_limit_mw=50");

        var drawn = Assert.Single(first.Except(before)).Split(' ')[0];
        var paths = Grains.Paths.PathBlock.Read(await _cluster.Blobs(silos.Storage).ReadAsync(drawn, default))!;
        var sampler = EssGrid.Formats.StudyFiles.StudyReader.Read(TestStudies.Example("grid"), ["seed=42"]).Open().Sampler!;
        Assert.Equal(sampler.Draw(1), paths[1]);
        Assert.Equal(first, second);
    }

    [AzuriteFact]
    public async Task Busy_silos_stay_members_let_a_small_job_through_and_are_freed_by_cancel()
    {
        async Task<double[]> SolvesAsync() => await Task.WhenAll(_cluster.Silos.Select(silo => silo.MetricAsync("essgrid_solves_total")));
        var atRest = await SolvesAsync();
        var id = await _cluster.SubmitAsync(TestStudies.Huge);
        await Eventually.HoldsAsync(async () => (await SolvesAsync()).Zip(atRest).All(pair => pair.First > pair.Second));

        // Longer than the three missed probes after which a silo is declared dead.
        var busy = Task.Delay(TimeSpan.FromSeconds(15));
        await _cluster.SubmitAsync([.. TestStudies.Small, "--id", "small", "--wait"]);
        Assert.Contains("Cancel it first", (await _cluster.ByHttp("delete", id).RunAsync()).Exited(2).Error);
        Assert.Contains("still running", (await _cluster.ByHttp("results", id).RunAsync()).Exited(1).Error);
        await busy;

        Assert.Equal(JobState.Running, (await _cluster.StatusAsync(id)).State);
        Assert.All(_cluster.Silos, silo => Assert.False(silo.Process.HasExited));
        Assert.DoesNotContain("goes on without", _cluster.Logs);

        var cancelled = (await _cluster.ByOrleans("cancel", id, "--json").RunAsync()).Exited(0).Json();
        Assert.Equal("cancelled", cancelled.GetProperty("state").GetString());
        await Task.Delay(TimeSpan.FromSeconds(3));
        var (solves, used) = (await SolvesAsync(), _cluster.Silos.Sum(silo => silo.Process.ProcessorTime.TotalSeconds));
        await Task.Delay(TimeSpan.FromSeconds(3));
        Assert.Equal(solves, await SolvesAsync());
        Assert.InRange(_cluster.Silos.Sum(silo => silo.Process.ProcessorTime.TotalSeconds) - used, 0, 2);
        Assert.Contains("cancelled", (await _cluster.ByHttp("watch", id).RunAsync()).Exited(1).Error);
    }

    [AzuriteFact]
    public async Task A_job_is_one_trace_from_its_submission_to_the_solves_on_both_silos()
    {
        await _cluster.SubmitAsync([.. TestStudies.Grid(paths: 16, gap: "1e-3"), "--id", "traced-job", "--wait"]);
        List<OtlpCollector.Span> Spans() => silos.Collector.Spans.FindAll(span => span.Text.Contains("traced-job", StringComparison.Ordinal));
        await Eventually.HoldsAsync(() =>
            Spans().Any(span => span.Name == "publish")
                && Spans().Where(span => span.Name == "solve").DistinctBy(span => span.Resource).Count() == 2);

        var spans = Spans();
        IEnumerable<string> Lineage(OtlpCollector.Span span) =>
            spans.Find(each => each.Id == span.Parent) is { } parent ? [.. Lineage(parent), span.Name] : [span.Name];
        Assert.Single(spans.DistinctBy(span => span.Trace));
        Assert.All(
            spans.Where(span => span.Name == "solve"),
            solve => Assert.Equal(["PUT /v1/jobs/{id}", "submit", "round", "stage", "solve"], Lineage(solve)));

        await Eventually.HoldsAsync(() => silos.Collector.Text("logs").Contains("Job traced-job is Done", StringComparison.Ordinal));
        string[] metrics = ["essgrid.jobs.queued", "essgrid.solves.waiting", "essgrid.solves", "essgrid.solve.duration", "essgrid.retries"];
        await Eventually.HoldsAsync(() => metrics.All(silos.Collector.Text("metrics").Contains));
    }
}
