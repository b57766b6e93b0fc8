using System.Globalization;

namespace EssGrid.Cli.Tests.Commands;

public sealed class ArtaPathsTests
{
    [SharedFact]
    public async Task Two_thousand_paths_have_the_statistics_of_each_season_and_begin_with_the_paths_of_a_smaller_count()
    {
        var (many, few) = (await PathsAsync(2000), await PathsAsync(7));

        Assert.Equal(2000, many.Length);
        PathStatistics.AssertSeasonsResemble(RtsHistory.Totals(), many);
        Assert.Equal(many[..7], few);
    }

    /// <summary>Each as load, wind and solar in turn.</summary>
    private static async Task<double[][]> PathsAsync(int count)
    {
        using var folder = new ScratchFolder();
        var study = Repository.Shared("cases/grid-ieee300/study-arta.yaml");
        (await Essgrid.RunAsync("paths", study, "--out", folder["paths.csv"], "--set", $"scenarios.arta.count={count}")).Exited(0);

        var rows = File.ReadLines(folder["paths.csv"]).Select(line => line.Split(',')).ToArray();
        string[] series = ["load", "wind", "solar"];
        var columns = Array.ConvertAll(series, name => Array.IndexOf(rows[0], name));
        return [.. rows[1..].Chunk(96)
            .Select(path => columns.SelectMany(_ => path, (column, row) => double.Parse(row[column], CultureInfo.InvariantCulture)).ToArray())];
    }
}
