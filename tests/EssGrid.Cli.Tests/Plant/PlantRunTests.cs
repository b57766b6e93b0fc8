using System.Globalization;
using System.Text.Json;

namespace EssGrid.Cli.Tests.Plant;

public sealed class PlantRunTests
{
    [Fact]
    public async Task The_example_builds_a_battery_inside_its_candidates_that_pays_on_held_out_days()
    {
        using var folder = new ScratchFolder();
        (await Essgrid.RunAsync("init", "plant", folder["study"])).Exited(0);

        var result = (await Essgrid.RunAsync("run", folder["study/study.yaml"], "--out", folder["out"], "--json")).Exited(0).Json();

        var best = result.GetProperty("best");
        var costs = Number(best, "daily_penalties") + Number(best, "daily_converter_cost") + Number(best, "daily_cell_cost")
            + Number(best, "daily_upkeep");
        Assert.Equal(Number(best, "daily_sales") - costs, Number(best, "daily_net_revenue"), 1e-8);
        Assert.True(Number(best.GetProperty("held_out"), "daily_gain") > 0);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Equal(["time_divided", "normal", "deterministic", "no_battery"], Column(folder["out/schemes.csv"], "scheme"));
        Assert.Equal(Numbers(folder["out/candidates.csv"], "daily_gain").Max(), Number(best, "daily_gain"), 1e-6);
        Assert.Equal(96 * Number(result, "held_out_days"), Column(folder["out/dispatch.csv"], "time").Length);
        Assert.Equal(3, Numbers(folder["out/horizon.csv"], "probability").Sum(), 1e-9);
        Assert.Contains("Bandwidth by time of day", await File.ReadAllTextAsync(folder["out/report.html"]));
    }

    [Fact]
    public async Task A_schedule_that_is_the_measured_power_leaves_nothing_to_build()
    {
        using var folder = new ScratchFolder();

        var run = await RunAsync(folder,
            ["plant.forecast.column=measured_kw", "plant.schedule.column=measured_kw", "candidates={power_kw: 500, energy_kwh: [500, 900]}"]);

        Assert.StartsWith("Build no battery", run.Output);
        Assert.Equal([0.0, 0, 0, 0], Numbers(folder["schemes.csv"], "energy_kwh"));
    }

    [SharedFact]
    public async Task On_Elias_forecasts_the_plant_alone_misses_its_schedule_by_what_the_file_says()
    {
        using var folder = new ScratchFolder();

        var result = (await RunAsync(folder, RealPlants.Elia, "--json")).Json();

        var shortfallMwh = File.ReadLines(Repository.Shared("data/forecast/elia_solar_belgium_2024.csv")).Skip(1).Select(line => line.Split(','))
            .Where(row => row[1] != "").Sum(row => 0.25 * Math.Max(0, Parse(row[3]) - Parse(row[1])));
        var alone = result.GetProperty("no_battery");
        var reportedKwh = (Number(alone, "daily_shortfall_kwh") * Number(result, "fitting_days"))
            + (Number(alone.GetProperty("held_out"), "daily_shortfall_kwh") * Number(result, "held_out_days"));
        Assert.Equal(1, reportedKwh / (shortfallMwh * 9000 / 10696), 1e-3);
        Assert.Equal("given", result.GetProperty("forecast").GetString());
    }

    [SharedFact]
    public async Task A_plant_without_forecasts_is_sized_on_persistence_and_says_so()
    {
        using var folder = new ScratchFolder();

        var result = (await RunAsync(folder, RealPlants.Pvod, "--json")).Json();

        Assert.Contains("clear-sky persistence", result.GetProperty("warnings").ToString());
        Assert.True(Number(result.GetProperty("best").GetProperty("held_out"), "daily_gain") > 0);
        var noon = Column(folder["densities.csv"], "time").Zip(Numbers(folder["densities.csv"], "standard_deviation"))
            .Where(row => row.First == "12:00").ToArray();
        Assert.Equal(16, noon.Length);
        Assert.True(noon[0].Second < noon[^1].Second, "Persistence errs more the further it looks.");
    }

    private static async Task<ProcessResult> RunAsync(ScratchFolder folder, IEnumerable<string> overrides, params string[] options) =>
        (await Essgrid.RunAsync(
            ["run", RealPlants.Example, "--out", folder.Root, .. overrides.SelectMany(each => new[] { "--set", each }), .. options])).Exited(0);

    private static double Number(JsonElement keys, string name) => keys.GetProperty(name).GetDouble();

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(string table, string header) => Array.ConvertAll(Column(table, header), Parse);

    private static string[] Column(string table, string header)
    {
        var rows = File.ReadLines(table).Select(line => line.Split(',')).ToArray();
        return Array.ConvertAll(rows[1..], row => row[Array.IndexOf(rows[0], header)]);
    }
}
