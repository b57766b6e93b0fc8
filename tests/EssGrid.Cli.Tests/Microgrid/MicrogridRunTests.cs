using System.Text.Json;

namespace EssGrid.Cli.Tests.Microgrid;

public sealed class MicrogridRunTests : IDisposable
{
    private static readonly string Paper = Repository.Shared("cases/microgrid-paper/study.yaml");
    private static readonly string Example = Repository.File("examples/microgrid/study.yaml");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SharedFact]
    public async Task The_papers_battery_meets_the_reference_case()
    {
        await RunAsync(Paper);

        Expected.HoldIn("microgrid-paper/expected.json", "study.yaml", _folder["out"]);
    }

    [SharedFact]
    public async Task The_subsidy_is_worth_756000_for_the_papers_1000_kwh_battery()
    {
        var result = await RunAsync(Paper, "candidates.energy_kwh=1000", "battery.cost_per_kwh=1500");

        var cases = result.GetProperty("sensitivity").EnumerateArray().ToList();
        var unsubsidised = Assert.Single(cases, row => Number(row, "subsidy_per_kwh") == 0);
        Assert.Equal(756_000, Number(cases[0], "static_criterion") - Number(unsubsidised, "static_criterion"), 0.01);
    }

    [SharedFact]
    public async Task The_swarm_comes_near_the_exact_saving_from_below()
    {
        var result = await RunAsync(Paper, "candidates.energy_kwh=1000", "battery.cost_per_kwh=500", "dispatch=hybrid-pso");

        Assert.Equal("heuristic", result.GetProperty("status").GetString());
        Assert.Equal(502.0968, Number(result, "exact_daily_saving"), 0.01);
        Assert.InRange(Number(result.GetProperty("best"), "daily_saving"), 0.95 * 502.0968, 502.0969);
    }

    [Fact]
    public async Task The_example_builds_a_battery_and_keeps_a_tariffs_name_as_text()
    {
        var study = File.ReadAllText(Example).Replace("    flat:", "    \"=<b>flat\":", StringComparison.Ordinal)
            .Replace("file: synthetic", $"file: {Path.GetDirectoryName(Example)}/synthetic", StringComparison.Ordinal);

        var result = await RunAsync(_folder.Write("study.yaml", study));

        Assert.InRange(Number(result.GetProperty("best"), "energy_kwh"), 1000, Number(result, "profit_boundary_kwh"));
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Equal(366, File.ReadAllLines(_folder["out/days.csv"]).Length);
        Assert.DoesNotContain("<b>flat", File.ReadAllText(_folder["out/report.html"]), StringComparison.Ordinal);
        Assert.DoesNotContain(",=<b>", File.ReadAllText(_folder["out/sensitivity.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_fault_of_a_study_is_reported_at_once()
    {
        var result = await Essgrid.RunAsync(
            "validate",
            Example,
            "--set",
            "battery.soc_start=0.05",
            "--set",
            "candidates.energy_kwh=0",
            "--set",
            "wind.rated_m_per_s=2",
            "--set",
            "load.column=gas");

        Assert.All(
            ["soc_start is '0.05'", "no size above 0", "They must rise", "no column 'gas'"],
            message => Assert.Contains(message, result.Exited(2).Error, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_swarm_over_a_whole_year_is_refused_at_once() => Assert.Contains(
        "past the swarm's limit",
        (await Essgrid.RunAsync("validate", Example, "--set", "dispatch=hybrid-pso")).Exited(2).Error,
        StringComparison.Ordinal);

    private static double Number(JsonElement element, string key) => element.GetProperty(key).GetDouble();

    private async Task<JsonElement> RunAsync(string study, params string[] overrides)
    {
        var settings = overrides.SelectMany(setting => new[] { "--set", setting });
        return (await Essgrid.RunAsync(["run", study, "--json", "--out", _folder["out"], .. settings])).Exited(0).Json();
    }
}
