using System.Globalization;
using System.Text.Json;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using Xunit.Sdk;
using static System.FormattableString;

namespace EssGrid.Cli.Tests.Grid;

/// <summary>Studies with long periods, from their files to their results.</summary>
public sealed class YearRunTests : IDisposable
{
    private static readonly string Example = Repository.File("examples/grid/year/study.yaml");

    private readonly ScratchFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [SharedFact]
    public async Task Four_weeks_of_the_real_system_hold_and_so_does_every_hour_of_their_schedule()
    {
        var study = Repository.Shared("cases/system-rts/weeks-4.yaml");

        Expected.Hold("system-rts/expected.json", "weeks-4.yaml", await RunAsync(study));

        ScheduleCheck.Holds(ProblemOf(study), Out);
    }

    [SharedFact]
    public async Task The_reliability_test_system_of_1979_has_its_published_adequacy() =>
        Expected.Hold("adequacy-rts79/expected.json", "study.yaml", await RunAsync(Repository.Shared("cases/adequacy-rts79/study.yaml")));

    [Fact]
    public async Task The_example_year_resumes_after_a_stop_and_its_schedule_holds_until_one_cell_is_changed()
    {
        var stopped = (await Essgrid.RunAsync("run", Example, "--out", Out, "--json", "--set", "solver.time_limit_s=0.001")).Exited(3).Json();
        var result = await RunAsync(Example);

        Assert.InRange(Number(result, "total_cost"), Number(stopped, "lower_bound"), Number(stopped, "total_cost"));
        Assert.Equal(2, result.GetProperty("plan").EnumerateArray().DistinctBy(battery => battery.GetProperty("technology").GetString()).Count());
        Assert.InRange(Number(result.GetProperty("reliability"), "capacity_credit_mw"), 1, Number(result, "power_mw"));
        var report = await File.ReadAllTextAsync(_folder["out/report.html"]);
        Assert.InRange(report.Length, 0, 10_000_000);
        Assert.All(
            ["Storage through the seasons", "by hour and day", "The hardest week", "Price duration curve", "When shortages fall", "Capacity credit"],
            title => Assert.Contains(title, report, StringComparison.Ordinal));
        ScheduleCheck.Holds(ProblemOf(Example), Out);

        var rows = await File.ReadAllLinesAsync(_folder["out/schedule.csv"]);
        var (cells, coal) = (rows[4000].Split(','), Array.IndexOf(rows[0].Split(','), "coal/output_mw"));
        cells[coal] = Invariant($"{double.Parse(cells[coal], CultureInfo.InvariantCulture) + 0.01}");
        rows[4000] = string.Join(',', cells);
        await File.WriteAllLinesAsync(_folder["out/schedule.csv"], rows);
        Assert.Throws<FailException>(() => ScheduleCheck.Holds(ProblemOf(Example), Out));
    }

    /// <summary>One unit at 28.93 serves 120 − 20 MW times the profile, and a shunt of 4 MW. Only 29 February has a profile above 0.5.</summary>
    [Fact]
    public async Task Leap_years_and_others_are_each_run_on_their_own_hours()
    {
        using var study = new SmallGridStudy().Edit("study.yaml", "file: paths.csv", "history: {file: history.csv}");
        var times = Enumerable.Range(0, 8760 + 8784).Select(hour => new DateTime(2023, 1, 1).AddHours(hour));
        await File.WriteAllLinesAsync(
            study.Folder["history.csv"],
            ["time,load,wind,solar", .. times.Select(time => Invariant($"{time:yyyy-MM-dd HH:mm},{(time is { Month: 2, Day: 29 } ? 0.9 : 0.5)},0,0"))]);

        await RunAsync(study.Study);

        var costs = File.ReadLines(_folder["out/scenarios.csv"]).Skip(1).Select(line => line.Split(','))
            .ToDictionary(row => row[0], row => double.Parse(row[2], CultureInfo.InvariantCulture));
        Assert.Equal(28.93 * 8760 * 54, costs["2023"], 1e-3);
        Assert.Equal(28.93 * 8760 * (54 + (40 / 366.0)), costs["2024"], 1e-3);
        Assert.Equal((1 + 8784, 1 + 8760), (File.ReadLines(_folder["out/dispatch.csv"]).Count(), File.ReadLines(_folder["out/schedule.csv"]).Count()));
    }

    private static GridProblem ProblemOf(string study) => GridKind.Unpack(StudyReader.Read(study, []).Problem);

    private static double Number(JsonElement result, string key) => result.GetProperty(key).GetDouble();

    private async Task<JsonElement> RunAsync(string study) => (await Essgrid.RunAsync("run", study, "--out", Out, "--json")).Exited(0).Json();
}
