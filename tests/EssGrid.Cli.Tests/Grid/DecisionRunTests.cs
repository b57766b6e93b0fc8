using System.Text.Json;
using Google.OrTools.ModelBuilder;

namespace EssGrid.Cli.Tests.Grid;

public sealed class DecisionRunTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SharedTheory]
    [InlineData("security.yaml")]
    [InlineData("alternatives.yaml")]
    [InlineData("few-sites.yaml")]
    [InlineData("tree.yaml")]
    [InlineData("range.yaml")]
    public async Task A_decision_on_the_real_system_holds(string study)
    {
        var result = await RunAsync(Repository.Shared($"cases/system-rts/{study}"), "out");

        Expected.Hold("system-rts/expected.json", study, result);
        Assert.Equal("optimal", result.GetProperty("status").GetString());
        Assert.Equal(Number(result, "total_cost"), result.GetProperty("costs").EnumerateObject().Sum(part => part.Value.GetDouble()), 1.0);
    }

    [Theory]
    [InlineData("security", "plan.csv", "total_cost", "Security against outages")]
    [InlineData("alternatives", "plan.csv", "total_cost", "Why not a line or a generator")]
    [InlineData("sites", "plan.csv", "total_cost", "Which sites")]
    [InlineData("tree", "plan.csv", "total_cost", "If the future turns out otherwise")]
    [InlineData("tree", "fixed_plan.csv", "tree.fixed_schedule_cost", "Adapting like that is worth")]
    [InlineData("range", "range_min_plan.csv", "range.min_total_cost", "How sure the size is")]
    public async Task An_example_has_its_section_and_a_plan_that_costs_the_same_when_it_is_handed_back(string name, string plan, string key, string section)
    {
        var example = Repository.File($"examples/grid/{name}/study.yaml");

        var found = await RunAsync(example, "found");
        string[] noRange = name == "range" ? ["--set", "analysis=[]", "--set", "range=null"] : [];
        var given = await RunAsync(example, "given", ["--set", $"plan={_folder[$"found/{plan}"]}", .. noRange]);

        Assert.Contains(section, await File.ReadAllTextAsync(_folder["found/report.html"]));
        Assert.True(Number(given, "power_mw") > 1);
        Assert.Equal(Number(found, key), Number(given, "total_cost"), (name == "alternatives" ? 1e-4 : 1e-7) * Number(found, key));
    }

    /// <summary>In 2040 a kW costs 0.85 or 0.5 of 85, with equal chances.</summary>
    [Fact]
    public async Task A_fixed_schedules_batteries_cost_what_is_expected_over_the_branches()
    {
        var plan = (await RunAsync(Repository.File("examples/grid/tree/study.yaml"), "out")).GetProperty("tree").GetProperty("fixed_plan");

        var last = plan.EnumerateArray().First(battery => Number(battery, "year") == 2040);
        Assert.Equal(85_000 * (0.85 + 0.5) / 2, Number(last, "annual_cost") / Number(last, "power_mw"), 1e-2);
    }

    [Theory]
    [InlineData("alternatives", 3, "do not quote the saving", "solver.time_limit_s=1e-6")]
    [InlineData("sites", 0, "The study allows no storage.", "storage.max_sites=0")]
    [InlineData("sites", 0, "that may be used is at storage.site_limit_mw", "storage.site_limit_mw=100", "storage.max_sites=1")]
    public async Task The_answer_says_what_held_it_back(string name, int exitCode, string said, params string[] settings)
    {
        string[] arguments = ["run", Repository.File($"examples/grid/{name}/study.yaml"), "--out", _folder["out"]];

        var run = await Essgrid.RunAsync([.. arguments, .. settings.SelectMany(setting => new[] { "--set", setting })]);

        Assert.Contains(said, run.Exited(exitCode).Output);
    }

    [Fact]
    public async Task Another_solver_finds_the_same_whole_sites_in_the_export()
    {
        var example = Repository.File("examples/grid/sites/study.yaml");
        string[] settings = ["--set", "scenarios.history.from=2025-07-21", "--set", "scenarios.history.to=2025-07-22", "--set", "solver.gap=1e-7"];
        var (own, mps) = (await RunAsync(example, "out", settings), _folder["model.mps"]);

        (await Essgrid.RunAsync(["export", example, "--out", mps, .. settings])).Exited(0);

        var (model, solver) = (new Model(), new Solver("scip"));
        Assert.True(model.ImportFromMpsString(await File.ReadAllTextAsync(mps)));
        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(Number(own, "total_cost"), solver.ObjectiveValue, 1e-6 * solver.ObjectiveValue);
        Assert.Equal(750_000, Number(own, "costs.sites") / own.GetProperty("plan").GetArrayLength(), 1e-3);
    }

    private static double Number(JsonElement result, string key) => key.Split('.').Aggregate(result, (part, name) => part.GetProperty(name)).GetDouble();

    private async Task<JsonElement> RunAsync(string study, string folder, params string[] options) =>
        (await Essgrid.RunAsync(["run", study, "--out", _folder[folder], "--json", .. options])).Exited(0).Json();
}
