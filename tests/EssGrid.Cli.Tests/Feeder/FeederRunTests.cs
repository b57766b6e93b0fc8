using System.Text.Json;

namespace EssGrid.Cli.Tests.Feeder;

public sealed class FeederRunTests : IDisposable
{
    private static readonly string[] Benefits = ["arbitrage", "fuel_saving", "reliability", "upgrade_deferral", "surplus_value"];

    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task The_example_gives_the_same_plan_on_one_thread_and_on_many_and_its_parts_add_up()
    {
        string[] shorter =
        [
            "run",
            Repository.File("examples/feeder/study.yaml"),
            "--set",
            "horizon_years=6",
            "--set",
            "load.growth=0.08",
            "--json",
        ];

        var run = (await Essgrid.RunAsync([.. shorter, "--out", _folder["many"]])).Exited(0);
        var again = (await Essgrid.RunAsync([.. shorter, "--out", _folder["one"], "--threads", "1"])).Exited(0);

        var result = run.Json();
        var probabilities = result.GetProperty("patterns").EnumerateArray()
            .ToDictionary(row => Text(row, "pattern"), row => Number(row, "probability"));
        var stages = result.GetProperty("plan").EnumerateArray().ToList();
        var (best, benefits) = (result.GetProperty("best"), result.GetProperty("benefits"));
        Assert.Equal(run.Output, again.Output);
        Assert.Equal("heuristic", Text(result, "status"));
        Assert.Contains(stages, stage => Number(stage, "energy_kwh") > 0);
        Assert.Equal(Number(best, "npv"), stages.Sum(stage => probabilities[Text(stage, "pattern")] * Number(stage, "npv")), 1e-3);
        Assert.Equal(Number(best, "npv"), Benefits.Sum(key => Number(benefits, key)) - Number(benefits, "investment"), 1e-3);
        Assert.All(
            stages.Where(stage => Number(stage, "stage") == 1), stage => Assert.Equal(Number(best, "power_kw"), Number(stage, "power_kw")));
        Assert.Equal(1 + (2 * 6 * 24), File.ReadLines(_folder["many/dispatch.csv"]).Count());
        Assert.Contains("Peak shaving", await File.ReadAllTextAsync(_folder["many/report.html"]));
        Assert.Contains("Each day is a separate scenario", await File.ReadAllTextAsync(_folder["many/report.html"]));
    }

    [SharedFact]
    public async Task The_papers_twenty_year_study_has_a_plan_for_each_pattern_on_the_real_69_bus_feeder()
    {
        var result = (await RunCase69Async("--json")).Exited(0).Json();

        Assert.Equal(["constant", "early", "s-shaped"], result.GetProperty("patterns").EnumerateArray().Select(row => Text(row, "pattern")));
        Assert.Equal(9, result.GetProperty("plan").GetArrayLength());
        Assert.All(result.GetProperty("patterns").EnumerateArray(), pattern =>
        {
            Assert.Equal(Number(pattern, "npv_typical_days"), Number(pattern, "npv"), 0.005 * Number(pattern, "npv"));
            Assert.Equal(Number(pattern, "voltage_share_all_days"), Number(pattern, "voltage_share"));
            Assert.InRange(Number(pattern, "voltage_share"), Number(pattern, "voltage_share_without_storage"), 1);
        });

        // The whole battery is bought in year 1, fills at 0.32 and empties at 1.10 within the four dear hours.
        var yearly = 365 * 0.8 * 4600 * ((0.8 * 1.10) - (0.32 / 0.8));
        var expected = Enumerable.Range(1, 20).Sum(year => yearly * Math.Pow(1.10 / 1.07, year));
        Assert.Equal(expected, Number(result.GetProperty("benefits"), "arbitrage"), 1e-6 * expected);
    }

    [SharedFact]
    public async Task At_its_full_load_no_battery_at_bus_7_keeps_the_69_bus_feeder_within_its_limits()
    {
        var run = await RunCase69Async(
            "--set", "network.load_scale=1", "--set", "pv.growth=[{pattern: early, final_kw: 3000}]", "--set", "scenarios.clusters=3");

        Assert.StartsWith("No plan was found that meets the feeder's limits. The nearest is to build", run.Exited(1).Output);
        Assert.Equal("infeasible", Text(JsonElement.Parse(await File.ReadAllTextAsync(_folder["result.json"])), "status"));
    }

    [Fact]
    public async Task A_load_that_the_feeder_cannot_carry_is_bad_input()
    {
        var run = await Essgrid.RunAsync(
            "run", Repository.File("examples/feeder/study.yaml"), "--set", "network.load_scale=50", "--out", _folder.Root);

        Assert.Contains("the load flow does not converge", run.Exited(2).Error);
        Assert.False(File.Exists(_folder["result.json"]));
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(JsonElement row, string key) => row.GetProperty(key).GetDouble();

    private static string Text(JsonElement row, string key) => row.GetProperty(key).GetString()!;

    private Task<ProcessResult> RunCase69Async(params string[] options) => Essgrid.RunAsync(
    [
        "run", Repository.File("docs/feeder-case69.yaml"), "--out", _folder.Root,
        "--set", $"network.file={Repository.Shared("data/networks/case69.m")}", .. options,
    ]);
}
