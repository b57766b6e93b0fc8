namespace EssGrid.Cli.Tests.Compatibility;

/// <summary>Version 0.1.0 left these checkpoints of the fixture <c>grid-stages-1</c>, each with all of its search's rounds.</summary>
public sealed class ReleasedCheckpointTests : IDisposable
{
    private static readonly string Here = Repository.File("tests/EssGrid.Cli.Tests/Compatibility");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task One_with_batteries_at_farms_resumes_and_needs_no_time_to_search()
    {
        var run = await ResumeAsync("grid-farms-1", "--set", "solver.time_limit_s=0.001");

        Assert.Contains("Resuming from iteration", run.Error);
        Assert.Equal("optimal", run.Json().GetProperty("status").GetString());

        // What 0.1.0 itself made of these rounds.
        Assert.Equal(172_593_934.69, TotalCost(run), 1.0);
    }

    [Fact]
    public async Task One_with_batteries_at_buses_starts_over_says_so_and_ends_as_a_fresh_run_does()
    {
        var run = await ResumeAsync("grid-buses-1", "--set", "storage.sites=all");

        Assert.Contains("The search started over", run.Output);
        Assert.Equal(TotalCost(await RunAsync("fresh", "--set", "storage.sites=all")), TotalCost(run));
    }

    [Fact]
    public async Task One_of_another_problem_is_left_alone_and_the_run_says_so()
    {
        var run = await ResumeAsync("grid-farms-1", "--set", "storage.site_limit_mw=41");

        Assert.Contains("Starting over", run.Error);
        Assert.NotEmpty(Directory.GetDirectories(_folder["out/.essgrid/jobs"]));
    }

    private static double TotalCost(ProcessResult run) => run.Json().GetProperty("total_cost").GetDouble();

    private Task<ProcessResult> ResumeAsync(string checkpoint, params string[] options)
    {
        var source = Path.Combine(Here, "Checkpoints", checkpoint);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = _folder[Path.Combine("out/.essgrid/jobs", Path.GetRelativePath(source, file))];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return RunAsync("out", options);
    }

    private async Task<ProcessResult> RunAsync(string folder, params string[] options) =>
        (await Essgrid.RunAsync(["run", Path.Combine(Here, "Fixtures/grid-stages-1/study.yaml"), "--out", _folder[folder], "--json", .. options])).Exited(0);
}
