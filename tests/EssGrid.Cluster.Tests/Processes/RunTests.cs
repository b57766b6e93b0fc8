using EssGrid.Cli.Running;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Formats.Input;
using EssGrid.Grains.Jobs;

namespace EssGrid.Cluster.Tests.Processes;

public sealed class RunTests : IDisposable
{
    private readonly SmallGridStudy _small = new();

    private string Out => _small.Folder["out"];

    public void Dispose() => _small.Dispose();

    [PosixFact]
    public async Task A_signal_writes_the_best_plan_so_far_and_the_same_command_resumes()
    {
        string[] study = TestStudies.Grid(paths: 80, gap: "1e-6");
        string[] command = ["run", .. study, "--out", Out, "--json", "--threads=1"];
        using (var first = new ChildProcess(Essgrid.Command(command)))
        {
            await first.WaitForErrorAsync("sizing storage");
            first.Signal("TERM");
            var stopped = (await first.WaitAsync()).Exited(3);
            Assert.Equal("limit", stopped.Json().GetProperty("status").GetString());
            Assert.Equal(stopped.Output, File.ReadAllText(Path.Combine(Out, "result.json")));
        }

        var resumed = (await Essgrid.RunAsync(command)).Exited(0);

        Assert.StartsWith("Resuming from iteration", resumed.Error);
        Assert.False(Directory.Exists(Path.Combine(Out, ".essgrid")));
        await TestStudies.AssertAsRunAsync(study, resumed.Json());
    }

    [Fact]
    public async Task Two_runs_at_once_do_not_meet_and_give_the_same_bytes()
    {
        var runs = await Task.WhenAll(
            Enumerable.Range(0, 2).Select(run => Essgrid.RunAsync("run", _small.Study, "--json", "--out", $"{Out}{run}")));

        Assert.Equal(runs[0].Exited(0).Output, runs[1].Exited(0).Output);
    }

    [Fact]
    public async Task A_folder_that_another_command_is_writing_to_is_refused()
    {
        using var held = new ResultFolder(Out);

        Assert.Contains("Another essgrid", (await Essgrid.RunAsync("run", _small.Study, "--out", Out)).Exited(2).Error);
    }

    [Fact]
    public void Results_replace_earlier_results_and_never_a_file_of_the_user()
    {
        void Write(params string[] names)
        {
            using var folder = new ResultFolder(Out);
            folder.Write([.. names.Select(name => new PublishedFile(name, new byte[names.Length]))]);
        }

        var own = _small.Folder.Write("out/scenarios.csv", "mine");
        Write("result.json", "plan.csv", "edited.csv");
        _small.Folder.Write("out/edited.csv", "with my notes");
        Write("result.json");

        Assert.Contains("scenarios.csv", Assert.Throws<BadInputException>(() => Write("result.json", "scenarios.csv")).Message);
        Assert.Equal(
            [".essgrid-files", "edited.csv", "result.json", "scenarios.csv"],
            Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Order());
        Assert.Equal(("mine", 1), (File.ReadAllText(own), new FileInfo(Path.Combine(Out, "result.json")).Length));
    }

    [Fact]
    public void A_folder_that_got_no_results_is_not_left_behind()
    {
        new ResultFolder(Path.Combine(Out, "deep")).Dispose();

        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public void Progress_keeps_every_figure_on_a_narrow_terminal()
    {
        var status = new JobStatus { Id = "a", Name = "a", Kind = "grid", State = JobState.Running, SubmittedAt = default, Iteration = 12 };
        status = status with { Phase = "sizing storage", LowerBound = 3.1244e9, UpperBound = 3.1289e9, Gap = 0.00145 };
        status = status with { ScenariosDone = 3, Scenarios = 48 };

        Assert.Equal(
            "sizing storage | it. 12 | 3.124bn..3.129bn | gap 0.145% | paths 3/48 | 1:05",
            ProgressLine.Of(status, TimeSpan.FromSeconds(65), 79));
    }

    private sealed class PosixFactAttribute : FactAttribute
    {
        public PosixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
    }
}
