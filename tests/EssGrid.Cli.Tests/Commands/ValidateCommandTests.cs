namespace EssGrid.Cli.Tests.Commands;

public sealed class ValidateCommandTests : IDisposable
{
    private readonly SmallGridStudy _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task Validate_says_what_it_understood()
    {
        var output = (await Essgrid.RunAsync("validate", _files.Study, "--set", "network.load_scale=3")).Exited(0).Output;
        Assert.Contains("3 buses, 3 branches (2 rated), 150.0 MW of load", output);
        Assert.Contains("2 given, equally likely", output);
        Assert.Contains("summer (2 h, 2190 times a year)", output);
        Assert.Contains("load 0.51 to 1.04", output);
    }

    [Fact]
    public async Task Validate_prints_JSON_and_nothing_else_when_asked()
    {
        var json = (await Essgrid.RunAsync("validate", _files.Study, "--json")).Exited(0).Json();
        Assert.Equal(
            ["study.yaml", "network.m", "generators.csv", "paths.csv"],
            json.GetProperty("inputs").EnumerateArray().Select(input => input.GetProperty("name").GetString()));
    }

    [Theory]
    [InlineData("validate")]
    [InlineData("paths", "--out", "out")]
    [InlineData("run", "--out", "out")]
    public async Task Every_fault_of_every_file_is_listed_at_once_and_nothing_is_written(params string[] command)
    {
        _files.Edit("study.yaml", "load_scale", "load_scael")
            .Edit("generators.csv", "ridge,20", "ridge,21")
            .Edit("generators.csv", "thermal,200", "thermal,-200")
            .Edit("generators.csv", "solar,50.5", "solar,NaN")
            .AddColumn("paths.csv", "probability", "0.5", "", "", "", "0.4", "", "", "")
            .Edit("paths.csv", "2,summer,1,0.62,0.22,0.8,\n", "")
            .Edit("paths.csv", "0.13", "NaN");
        var start = Essgrid.Command([.. command, "study.yaml", "--set", "solver.gap=2"]);
        start.WorkingDirectory = _files.Folder.Root;

        var result = (await ChildProcess.RunAsync(start)).Exited(2);

        string[] expected =
        [
            "study.yaml:5: Unknown key 'network.load_scael'. Did you mean 'load_scale'?",
            "generators.csv:2: capacity_mw is -200. It must be from 0",
            "generators.csv:3: Bus 21 is not in the network. Use a bus number of network.m",
            "generators.csv:4: 'NaN' in 'capacity_mw' is not a number.",
            "paths.csv:1: The probabilities of the 2 scenarios add up to 0.9. Make them add up to 1",
            "paths.csv:4: 'NaN' in 'wind' is not a number.",
            "paths.csv:6: Scenario '2', period 'summer' lacks hour 1. Give every scenario the same periods",
            "--set solver.gap=2: solver.gap is '2'.",
        ];
        var lines = result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(expected.Length, lines.Length);
        Assert.All(expected.Zip(lines), pair => Assert.StartsWith($"error: {pair.First}", pair.Second));
        Assert.Empty(result.Output);
        Assert.Equal(4, Directory.GetFileSystemEntries(_files.Folder.Root).Length);
    }

    [Fact]
    public async Task A_missing_file_is_blamed_on_the_line_that_names_it_and_hides_no_other_fault()
    {
        File.Delete(_files.Edit("generators.csv", "wind,40", "wind,-40").Folder["network.m"]);
        var error = (await Essgrid.RunAsync("validate", _files.Study)).Exited(2).Error;
        Assert.Contains("study.yaml:4: network.file is 'network.m', but there is no file", error);
        Assert.Contains("generators.csv:3: capacity_mw is -40", error);
    }

    [Fact]
    public async Task A_missing_study_is_bad_input() =>
        Assert.Contains("no such study file", (await Essgrid.RunAsync("validate", _files.Folder["absent.yaml"])).Exited(2).Error);
}
