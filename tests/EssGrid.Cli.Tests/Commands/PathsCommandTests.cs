using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Cli.Tests.Commands;

public sealed class PathsCommandTests
{
    [Fact]
    public async Task Drawn_paths_read_back_exactly_through_the_scenarios_file()
    {
        using var folder = new ScratchFolder();
        var study = Repository.File("examples/grid/study.yaml");
        (await Essgrid.RunAsync("paths", study, "--out", folder["paths.csv"], "--set", "scenarios.arta.count=12", "--set", "seed=9")).Exited(0);

        var model = GridKind.Unpack(StudyReader.Read(study, []).Problem).Scenarios.Drawn!.Model;
        var read = GridKind.Unpack(StudyReader.Read(study, [$"scenarios.file={folder["paths.csv"]}"]).Problem).Scenarios;
        Assert.Equal(model.Layout.Periods.ToList(), read.Layout.Periods);
        Assert.Equal(model.Layout.Series.ToList(), read.Layout.Series);
        Assert.Equal(Enumerable.Range(0, 12).SelectMany(path => model.Draw(9, path)), read.Given.SelectMany(path => path.Values));
    }

    [Fact]
    public async Task Given_paths_are_written_as_they_were_given()
    {
        using var files = new SmallGridStudy();
        (await Essgrid.RunAsync("paths", files.Study, "--out", files.Folder["copy.csv"])).Exited(0);
        Assert.Equal(await File.ReadAllLinesAsync(files.Folder["paths.csv"]), await File.ReadAllLinesAsync(files.Folder["copy.csv"]));
    }

    [Fact]
    public async Task An_input_of_the_study_is_not_replaced()
    {
        using var files = new SmallGridStudy();
        (await Essgrid.RunAsync("paths", files.Study, "--out", files.Folder["generators.csv"])).Exited(2);
        Assert.StartsWith("name,bus", await File.ReadAllTextAsync(files.Folder["generators.csv"]));
    }
}
