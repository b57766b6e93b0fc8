using System.Text.Json;
using Google.OrTools.ModelBuilder;

namespace EssGrid.Cli.Tests.Grid;

public sealed class GridRunTests : IDisposable
{
    private static readonly string Example = Repository.File("examples/grid/study.yaml");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SharedTheory]
    [InlineData("grid-ieee14")]
    [InlineData("grid-ieee118")]
    [InlineData("grid-ieee300")]
    [InlineData("scale-pegase1354")]
    public async Task Every_check_of_a_reference_case_holds_and_the_cost_parts_add_up(string name)
    {
        foreach (var study in Expected.Inputs($"{name}/expected.json"))
        {
            var result = await RunAsync(Repository.Shared($"cases/{name}/{study}"), study);

            Expected.Hold($"{name}/expected.json", study, result);
            var total = Number(result, "total_cost");
            Assert.Equal("optimal", result.GetProperty("status").GetString());
            Assert.InRange(Number(result, "lower_bound"), total * (1 - 1e-4), total);
            Assert.Equal(total, result.GetProperty("costs").EnumerateObject().Sum(part => part.Value.GetDouble()), 1e-10 * total);
        }
    }

    [SharedTheory]
    [InlineData("equipment.yaml")]
    [InlineData("commitment.yaml")]
    [InlineData("reserve.yaml")]
    [InlineData("plexos.yaml")]
    public async Task A_study_of_the_real_system_holds(string study)
    {
        var result = await RunAsync(Repository.Shared($"cases/system-rts/{study}"), "out");

        Expected.Hold("system-rts/expected.json", study, result);
        Assert.Equal("optimal", result.GetProperty("status").GetString());
    }

    [Fact]
    public async Task The_example_with_equipment_gives_a_plan_that_costs_the_same_when_it_is_handed_back()
    {
        var example = Repository.File("examples/grid/equipment/study.yaml");

        var found = await RunAsync(example, "found");
        var given = await RunAsync(example, "given", "--set", $"plan={_folder["found/plan.csv"]}");

        Assert.True(Number(found, "co2_t") < Number(found, "co2_t_without_storage"));
        Assert.Equal(Number(found, "total_cost"), Number(given, "total_cost"), 1e-6 * Number(found, "total_cost"));
    }

    [Fact]
    public async Task Equipment_runs_on_drawn_paths_with_risk_and_stages_as_in_the_extensive_form()
    {
        static string Series(string column) => $"{{file: ../synthetic-history.csv, column: {column}}}";
        var example = Repository.File("examples/grid/equipment/study.yaml");
        var profiles = $"profiles: {{inflow: {Series("wind")}, gas_price: {Series("load")}}}";
        string[] settings =
        [
            "--set", $"scenarios={{arta: {{count: 2, history: {{load: {Series("load")}, wind: {Series("wind")}, solar: {Series("solar")}, {profiles}}}}}}}",
            "--set", "risk={weight: 0.5, level: 0.5}",
            "--set", "stages=[{year: 2030}, {year: 2031, load_growth: 0.1}]",
            "--set", "horizon_years=2",
            "--set", "economics.discount=0.05",
        ];

        var fast = await RunAsync(example, "fast", settings);
        var extensive = await RunAsync(example, "extensive", [.. settings, "--set", "solver.method=extensive"]);

        Assert.InRange(Number(extensive, "total_cost"), Number(fast, "lower_bound") - 1, Number(fast, "total_cost") + 1);
        Assert.True(Number(fast, "power_mw") > 1);
    }

    /// <summary>The extensive form's optimum is 3,794,586,368.57.</summary>
    [SharedFact]
    public async Task At_a_gap_of_a_millionth_the_bounds_close_on_the_reference_optimum_from_both_sides()
    {
        var result = await RunAsync(Repository.Shared("cases/grid-ieee300/study-5.yaml"), "tight", "--set", "solver.gap=1e-6");

        Assert.InRange(Number(result, "lower_bound"), 3794586368.57 - 3795, 3794586368.57 + 1);
        Assert.InRange(Number(result, "total_cost"), 3794586368.57 - 1, 3794586368.57 + 3795);
    }

    [SharedFact]
    public async Task The_extensive_method_gives_the_reference_answer_too()
    {
        var result = await RunAsync(Repository.Shared("cases/grid-ieee14/study-5.yaml"), "extensive", "--set", "solver.method=extensive");

        Expected.Hold("grid-ieee14/expected.json", "study-5.yaml", result);
    }

    [Fact]
    public async Task The_example_builds_storage_that_pays_and_gives_the_same_bytes_twice_whatever_the_threads()
    {
        var result = await RunAsync(Example, "first");
        await RunAsync(Example, "second", "--threads", "1");

        Assert.InRange(Number(result, "power_mw"), 100, 3000);
        Assert.True(Number(result, "total_cost") < Number(result, "cost_without_storage"));
        Assert.True(Number(result.GetProperty("value"), "vss") > 0);
        foreach (var file in Directory.GetFiles(_folder["first"]))
        {
            Assert.Equal(await File.ReadAllBytesAsync(file), await File.ReadAllBytesAsync(_folder[$"second/{Path.GetFileName(file)}"]));
        }
    }

    [Fact]
    public async Task A_time_limit_writes_the_best_plan_so_far_and_the_next_run_goes_on_from_it()
    {
        string[] run = ["run", Example, "--set", "scenarios.arta.count=8", "--out", _folder["out"], "--json"];

        var stopped = (await Essgrid.RunAsync([.. run, "--set", "solver.time_limit_s=0.001"])).Exited(3).Json();
        var resumed = (await Essgrid.RunAsync(run)).Exited(0).Json();

        Assert.Equal("limit", stopped.GetProperty("status").GetString());
        Assert.Equal("optimal", resumed.GetProperty("status").GetString());
        Assert.InRange(Number(resumed, "total_cost"), Number(stopped, "lower_bound"), Number(stopped, "total_cost"));
    }

    [Fact]
    public async Task Another_solver_finds_the_same_cost_in_the_exported_model()
    {
        using var study = new SmallGridStudy()
            .Edit("study.yaml", "load_scale: 2", "load_scale: 4")
            .Edit("paths.csv", "0.53,0.13,0\n", "0.53,0.13,0.5\n")
            .Edit("paths.csv", "0.63,0.23,0\n", "0.63,0.23,0.5\n");
        var result = await RunAsync(study.Study, "run", "--set", "solver.gap=1e-8");

        (await Essgrid.RunAsync("export", study.Study, "--out", _folder["model.mps"])).Exited(0);

        var (model, solver) = (new Model(), new Solver("glop"));
        Assert.True(model.ImportFromMpsString(await File.ReadAllTextAsync(_folder["model.mps"])));
        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(solver.ObjectiveValue, Number(result, "total_cost"), 1e-7 * solver.ObjectiveValue);
        Assert.Equal("mw_stage1_site1_technology1", model.VarFromIndex(0).Name);
        Assert.Equal(solver.Value(model.VarFromIndex(0)), Number(result, "power_mw"), 1e-2);
        Assert.True(Number(result, "power_mw") > 1);
    }

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    public async Task A_network_that_cannot_balance_is_explained_and_nothing_is_written(string method)
    {
        using var study = new SmallGridStudy()
            .Edit("network.m", "10 20 0 0.1 0 80", "10 20 0 0.1 0 2")
            .Edit("network.m", "20 30 0 0.1 0  0", "20 30 0 0.1 0  2");

        var run = (await Essgrid.RunAsync("run", study.Study, "--set", $"solver.method={method}", "--out", _folder["out"])).Exited(2);

        Assert.Matches(
            "cannot balance in scenario '[12]': in hour [01] of period '(summer|winter)', "
            + "the line from bus [12]0 to bus [23]0 is .* MW over",
            run.Error);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    private static double Number(JsonElement result, string key) => result.GetProperty(key).GetDouble();

    private async Task<JsonElement> RunAsync(string study, string folder, params string[] options) =>
        (await Essgrid.RunAsync(["run", study, "--out", _folder[folder], "--json", .. options])).Exited(0).Json();
}
