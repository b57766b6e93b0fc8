using EssGrid.Core.Scenarios;
using EssGrid.Formats.Grid;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

/// <summary>Stages, siting, zones, periods and counts, and what cannot be combined. Settings are separated by " | ".</summary>
public sealed class PlanningKeysTests : IDisposable
{
    private const string TwoStages = "economics.discount=0.05 | stages=[{year: 2030}, {year: 2035}]";
    private const string Arta = "scenarios.arta.history={load: {file: history.csv, column: load}, wind: 0.3, solar: 0.2}";

    private readonly SmallGridStudy _files = new SmallGridStudy().WithHistory();

    public PlanningKeysTests() => _files.Folder.Write("plan.csv", "site,power_mw\nmesa,5\n");

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Growth_and_added_farms_accumulate_and_costs_hold_until_a_stage_changes_them()
    {
        var horizon = Problem(
            "economics.discount=0.05 | stages=[{year: 2030, load_growth: 0.5, added_wind_mw: 5}, {year: 2032, storage_cost_scale: 0.5}, "
            + "{year: 2033, load_growth: 1, added_wind_mw: 7}, {year: 2036, storage_costs: {2H: {annual_cost_per_kw: 9}}}]").Horizon!;

        Assert.Equal((2038, 0.05), (horizon.LastYear, horizon.Discount));
        Assert.Equal(
            [(1.5, 5, 69.11), (1.5, 5, 34.555), (3, 12, 34.555), (3.0, 12.0, 9.0)],
            horizon.Stages.Select(stage => (stage.LoadScale, stage.AddedWindMw, stage.Technologies[0].AnnualCostPerKw)));
    }

    [Fact]
    public void Power_and_energy_each_have_their_annuity_and_1_to_8_hours_between_them()
    {
        const string Any = "{name: any, overnight_cost_per_kw: 300, overnight_cost_per_kwh: 200, life_years: 10, discount: 0}";

        var technology = Problem($"storage.technologies=[{Any}]").Storage.Technologies[0];

        Assert.Equal(new("any", 1, 30) { AnnualCostPerKwh = 20, LongestDurationHours = 8, LifeYears = 10 }, technology);
    }

    [Fact]
    public void Sites_are_the_solar_farms_every_bus_or_those_listed()
    {
        Assert.Null(Problem("storage.sites=solar").Storage.Buses);
        Assert.Equal<int>([0, 1, 2], Problem("storage.sites=all").Storage.Buses!.Value);
        Assert.Equal<int>([0, 2], Problem("storage.sites=[30, 10]").Storage.Buses!.Value);
    }

    [Fact]
    public void A_zone_follows_its_own_column_which_may_rise_above_1()
    {
        _files.AddColumn("paths.csv", ["East", .. Enumerable.Repeat("1.2", 8)]);

        Assert.Equal<int>([0, 0, 3], Problem("zones=[{profile: east, buses: [30]}]").LoadSeries);
        Assert.Equal<string>(["wind", "solar", "east"], Problem("zones=[{profile: east, areas: 1}]").Scenarios.Layout.Series);
    }

    [Fact]
    public void Drawn_zones_and_periods_stand_for_their_months_and_read_back_from_a_file()
    {
        const string Zone = "zones=[{profile: east, buses: [30]}]";
        const string East = "scenarios.arta.history.profiles.east={file: history.csv, column: load, scale: 2}";
        const string Periods =
            "scenarios.arta.periods=[{name: week, months: [6, 7, 8], length_h: 168}, {name: day, months: [1, 2, 3, 4, 5, 9, 10, 11, 12]}]";
        var drawn = Problem($"{Zone} | {Arta} | scenarios.arta.count=2 | {East} | {Periods}").Scenarios;
        using (var stream = File.Create(_files.Folder["paths.csv"]))
        {
            PathsWriter.Write(drawn, stream);
        }

        var read = Problem(Zone).Scenarios;
        Assert.Equal(8760 / 4.0, 168 * read.Layout.HourWeight(0), 9);
        Assert.Equal<Period>(drawn.Layout.Periods, read.Layout.Periods);
        Assert.Equal(drawn.Drawn!.Model.Draw(1, 1), read.Given[1].Values);
    }

    [Fact]
    public void A_list_of_counts_asks_for_the_VSS_and_auto_doubles_up_to_its_most()
    {
        var listed = Problem($"{Arta} | scenarios.arta.count=[5, 9]");
        var auto = Problem($"{Arta} | scenarios.arta.count=auto | scenarios.arta.max_count=150");

        Assert.Equal<GridAnalysis>([GridAnalysis.Vss], listed.Analyses);
        Assert.Equal([25, 50, 100, 150], auto.Scenarios.Drawn!.EarlierCounts!.Value.Append(auto.Scenarios.Drawn.Count));
    }

    [Theory]
    [InlineData("analysis=confidence", "confidence, which cannot be combined with scenarios.file")]
    [InlineData($"{Arta} | analysis=confidence | risk.weight=0.5", "confidence, which cannot be combined with risk")]
    [InlineData($"{Arta} | scenarios.arta.count=auto | risk.weight=0.5", "auto, which cannot be combined with risk")]
    [InlineData("analysis=evpi | risk.weight=0.5", "evpi, which cannot be combined with risk")]
    [InlineData("analysis=vss | plan=plan.csv", "vss, which cannot be combined with plan")]
    [InlineData("analysis=evpi | plan=plan.csv", "evpi, which cannot be combined with plan")]
    [InlineData("solver.method=extensive | plan=plan.csv", "extensive, which cannot be combined with plan")]
    [InlineData($"{Arta} | scenarios.arta.count=[5, 9] | plan=plan.csv", "a list, which cannot be combined with plan")]
    [InlineData($"{Arta} | scenarios.arta.count=auto | plan=plan.csv", "auto, which cannot be combined with plan")]
    [InlineData($"{Arta} | scenarios.arta.count=[5, 9] | scenarios.reduce_to=3", "reduce_to cannot be combined with a list")]
    [InlineData($"{Arta} | scenarios.arta.count=5001 | scenarios.reduce_to=3", "reduce_to takes at most 5,000 paths")]
    [InlineData($"{Arta} | scenarios.arta.count=[9, 5]", "List the counts in rising order")]
    [InlineData($"{Arta} | scenarios.arta.tolerance=0.01", "It goes with 'count: auto'")]
    [InlineData($"{Arta} | confidence.level=0.9", "confidence has no effect unless")]
    [InlineData($"{Arta} | scenarios.arta.history.profiles.spare=0.5", "spare is followed by no zone and no unit")]
    [InlineData($"{Arta} | scenarios.arta.periods=[{{name: a, months: 1, weight: 2}}, {{name: b, months: 2}}]", "give one for every period")]
    [InlineData("horizon_years=5", "horizon_years goes with stages")]
    [InlineData("economics.discount=0.05", "economics goes with stages")]
    [InlineData("stages=[{year: 2030}, {year: 2035}]", "Add economics.discount")]
    [InlineData($"{TwoStages} | horizon_years=5", "The horizon would end before the stage of 2035")]
    [InlineData($"{TwoStages} | stages.1.year=2030", "It must be later than that of the stage before")]
    [InlineData($"{TwoStages} | storage.technologies.0.life_years=7.5", "With stages a battery serves whole years")]
    [InlineData($"{TwoStages} | stages.1.storage_costs={{4h: {{annual_cost_per_kw: 1}}}}", "is no technology of this study")]
    [InlineData($"{TwoStages} | stages.1.storage_costs={{2h: {{overnight_cost_per_kw: 1}}}}", "Give annual_cost_per_kw")]
    [InlineData($"{TwoStages} | stages.1.added_wind_mw=5 | generators=null", "shared among the wind farms, and the fleet has none")]
    [InlineData("storage.sites=[10, 11]", "Bus 11 is not in the network")]
    [InlineData("storage.sites=[10, 10]", "already in the list")]
    [InlineData("storage.technologies.0.duration_h=null", "to size power and energy apart, add annual_cost_per_kwh")]
    [InlineData("storage.technologies.0.max_duration_h=4", "It has no effect beside duration_h")]
    [InlineData("zones=[{profile: east, buses: [30]}]", "The zone follows the profile 'east'")]
    [InlineData("zones=[{profile: east, areas: 2}]", "No bus lies in that area")]
    [InlineData("zones=[{profile: wind, areas: 1}]", "That name has another use")]
    [InlineData("zones=[{profile: a, areas: 1}, {profile: b, buses: [20]}]", "Put each bus in one zone")]
    public void What_cannot_work_is_refused_by_name(string settings, string fault) =>
        Assert.Contains(fault, Assert.Single(_files.Faults(settings.Split(" | "))));

    [Fact]
    public void Too_many_candidates_for_so_long_a_path_are_refused()
    {
        var technologies = Enumerable.Range(1, 50).Select(i => $"{{name: t{i}, annual_cost_per_kw: 1, annual_cost_per_kwh: 1, max_duration_h: 168}}");

        var faults = _files.Faults(
            Arta,
            "scenarios.arta.periods=[{name: a, months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], length_h: 4800}]",
            "storage.sites=all",
            $"storage.technologies=[{string.Join(", ", technologies)}]");

        Assert.Contains("the limit of their product is 100,000,000", Assert.Single(faults));
    }

    private GridProblem Problem(string settings) => _files.Problem(settings.Split(" | "));
}
