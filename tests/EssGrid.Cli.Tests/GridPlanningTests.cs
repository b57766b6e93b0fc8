using System.Text.Json;

namespace EssGrid.Cli.Tests;

/// <summary>Confidence, counts, risk, stages, siting and given plans, through <c>essgrid run</c>.</summary>
public sealed class GridPlanningTests : IDisposable
{
    private static readonly string[] Drawn =
    [
        "scenarios.arta={count: 6, history: {load: {file: history.csv, column: load}, wind: 0.1, solar: {file: history.csv, column: solar}}}",
        "scenarios.arta.periods=[{name: day, months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]}]",
        "storage.site_limit_mw=80",
    ];

    private readonly SmallGridStudy _files = new SmallGridStudy().WithHistory();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task A_plan_file_has_the_cost_that_its_search_reported_under_risk_stages_free_siting_and_free_duration()
    {
        string[] settings =
        [
            .. Drawn,
            "storage.sites=all",
            "storage.technologies.1={name: '=any', annual_cost_per_kw: 20, annual_cost_per_kwh: 21, life_years: 4}",
            "risk={weight: 0.3, level: 0.5}",
            "stages=[{year: 2030}, {year: 2033, load_growth: 0.1, added_solar_mw: 20, storage_cost_scale: 0.8}]",
            "economics.discount=0.06",
        ];
        var search = await RunAsync("search", settings);
        var priced = await RunAsync("priced", [.. settings, "plan=search/plan.csv"]);

        var (found, given) = (Result("search"), Result("priced"));
        var total = Number(found, "total_cost");
        Assert.Equal(1, Number(given, "total_cost") / total, 1e-9);
        Assert.Equal(1, found.GetProperty("costs").EnumerateObject().Sum(part => part.Value.GetDouble()) / total, 1e-9);
        Assert.Equal(1, found.GetProperty("stages").EnumerateArray().Sum(years => Number(years, "present_value")) / total, 1e-9);
        Assert.Equal(JsonValueKind.Null, given.GetProperty("gap").ValueKind);
        Assert.Equal(1 + (2 * 3 * 2), File.ReadAllLines(_files.Folder["search/marginal_values.csv"]).Length);
        Assert.Matches("(?s)^Build .* risk-weighted cost by .* in present value.*Build schedule.*CVaR", search.Output);
        Assert.Matches("(?s)^The given plan has .*Unserved load.*Hours with unserved load", priced.Output);
    }

    [Fact]
    public async Task A_run_that_is_stopped_among_its_replications_resumes_to_the_answer_of_one_that_was_not()
    {
        string[] settings = [.. Drawn, "scenarios.arta.count=[3, 6]", "analysis=confidence", "confidence={replications: 30, paths: 10}"];
        using (var process = new ChildProcess(Essgrid.Command(Arguments("resumed", settings))))
        {
            await process.WaitForErrorAsync("eplication");
            process.Signal("INT");

            // On a very busy machine the signal may come too late to stop anything.
            Assert.True((await process.WaitAsync()).ExitCode is 3 or 0, process.Error);
        }

        var resumed = await RunAsync("resumed", settings);
        await RunAsync("whole", settings);

        var (expected, actual) = (Result("whole").GetProperty("confidence"), Result("resumed").GetProperty("confidence"));
        Assert.Equal(1, Number(actual, "expected_cost") / Number(expected, "expected_cost"), 1e-3);
        Assert.Equal(Number(expected, "gap_high"), Number(actual, "gap_high"), 1e-3);
        Assert.InRange(Number(actual, "expected_cost"), Number(actual, "expected_cost_low"), Number(actual, "expected_cost_high"));
        Assert.Equal([3, 6], Result("resumed").GetProperty("counts").EnumerateArray().Select(count => Number(count, "count")));
        Assert.Matches("(?s)900 fresh paths, with 95% confidence.*By number of paths.*VSS", resumed.Output);
    }

    private static double Number(JsonElement json, string key) => json.GetProperty(key).GetDouble();

    private JsonElement Result(string folder) => JsonElement.Parse(File.ReadAllText(_files.Folder[$"{folder}/result.json"]));

    private string[] Arguments(string folder, string[] settings) =>
        ["run", _files.Study, "--out", _files.Folder[folder], .. settings.SelectMany(setting => new[] { "--set", setting })];

    private async Task<ProcessResult> RunAsync(string folder, string[] settings) =>
        (await Essgrid.RunAsync(Arguments(folder, settings))).Exited(0);
}
