using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Formats.Tests.Grid;

/// <summary>The generators table's columns of equipment. Its rows are coal, a wind farm and a solar farm, on lines 2 to 4.</summary>
public sealed class EquipmentTests : IDisposable
{
    private const string Table = "generators.csv";

    private readonly SmallGridStudy _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Every_column_lands_in_its_place()
    {
        _files.Folder.Write(Table, """
            name,bus,type,capacity_mw,cost_per_mwh,profile,cost_profile,must_run,co2_t_per_mwh,min_mw,no_load_cost_per_h,start_cost,min_up_h,min_down_h,ramp_mw_per_h,energy_mwh,round_trip_efficiency,charge_mw
            coal,10,thermal,200,28,wind,solar,0.1,0.9,50,300,4000,3.5,2,60,,,
            dam,20,Hydro,40,1,wind,,,,,,,,,,700,,
            pump,30,storage,25,2,,,,,,,,,,,100,0.75,20
            """);

        var problem = _files.Problem();

        var coal = new UnitOptions { Series = 1, CostSeries = 2, MustRun = 0.1, Co2TPerMwh = 0.9, RampMwPerH = 60 };
        Assert.Equal(coal with { MinMw = 50, NoLoadCostPerH = 300, StartCost = 4000, MinUpH = 3.5, MinDownH = 2 }, problem.ThermalUnits[0].Options);
        Assert.Equal<Unit>(
            [
                new("dam", 1, UnitType.Hydro, 40, 1, new() { Series = 1, EnergyMwh = 700 }),
                new("pump", 2, UnitType.Storage, 25, 2, new() { EnergyMwh = 100, RoundTripEfficiency = 0.75, ChargeMw = 20 }),
            ],
            problem.OtherUnits!.Value);
    }

    [Theory]
    [InlineData("hydro", "profile,energy_mwh", "wind,-5", "energy_mwh is -5. It must be from 0 to")]
    [InlineData("storage", "energy_mwh,round_trip_efficiency", "80,5", "round_trip_efficiency is 5. It must be from 0.01 to 1. For 5%, write 0.05.")]
    [InlineData("storage", "energy_mwh", "", "A storage unit needs energy_mwh")]
    [InlineData("thermal", "min_mw", "41", "min_mw is 41, above the capacity_mw of 40. Lower it")]
    [InlineData("thermal", "profile", "tide", "'odd' follows the profile 'tide', and the paths have only")]
    [InlineData("thermal", "cost_profile", "gas", "The cost of 'odd' follows the profile 'gas'")]
    [InlineData("thermal", "start_cost", "-1", "start_cost is -1. It must be from 0")]
    [InlineData("wind", "min_mw", "5", "min_mw is 5, and a wind unit has none. Empty the cell")]
    [InlineData("solar", "must_run", "100", "must_run is 100. It must be from 0 to 1. For 100%, write 1.")]
    [InlineData("thermal", "forced_outage_rate", "8", "forced_outage_rate is 8. It must be from 0 to 0.99. For 8%, write 0.08.")]
    [InlineData("thermal", "forced_outage_rate,repair_h", "0.1,0", "repair_h is 0, and an outage lasts an hour at least.")]
    [InlineData("thermal", "forced_outage_rate,repair_h", "0.8,2", "forced_outage_rate is 0.8, so the unit would fail more than once an hour.")]
    [InlineData("thermal", "forced_outage_rate,must_run,min_mw,min_down_h", "0.1,1,5,8", "forced_outage_rate cannot be combined with must_run and")]
    public void A_bad_cell_is_reported_with_its_line_and_fix(string type, string headers, string cells, string fault)
    {
        _files.Folder.Write(Table, $"name,bus,type,capacity_mw,cost_per_mwh,{headers}\nodd,20,{type},40,1,{cells}\n");

        Assert.StartsWith($"generators.csv:2: {fault}", Assert.Single(_files.Faults()));
    }

    [Fact]
    public void Cells_that_a_spreadsheet_filled_with_zeros_and_defaults_change_nothing()
    {
        var plain = StudyReader.Read(_files.Study, []).Problem.GetRawText();

        _files.AddColumn(Table, "min_mw", "0", "0", "0").AddColumn(Table, "min_up_h", "1", "1", "0").AddColumn(Table, "energy_mwh", "0", "0", "");

        Assert.Equal(plain, StudyReader.Read(_files.Study, []).Problem.GetRawText());
    }

    [Theory]
    [InlineData("0.1", 0, "no outages are drawn")]
    [InlineData("0", 2, "only repeats the paths")]
    public void Outage_rates_without_draws_and_draws_without_rates_are_warned_of(string rate, int draws, string warning) => Assert.Contains(
        StudyReader.Read(_files.AddColumn(Table, "forced_outage_rate", rate, "", "").Study, [$"scenarios.outage_draws={draws}"]).Header.Warnings,
        each => each.Contains(warning));

    [Fact]
    public void A_solar_site_that_must_feed_in_all_it_has_is_warned_of() => Assert.Contains(
        StudyReader.Read(_files.AddColumn(Table, "must_run", "", "", "1").Study, []).Header.Warnings,
        warning => warning.Contains("nothing to charge from") && warning.Contains("'mesa'"));

    [Theory]
    [InlineData("day", 365, 24, "2023-01-01")]
    [InlineData("week", 52, 168, "2023-01-01")]
    [InlineData("year", 1, 8760, "2023")]
    [InlineData("all, from: 2023-03-01, to: 2023-03-03", 1, 72, "2023-03-01")]
    public void A_history_is_cut_into_equally_likely_paths_of_its_own_rows(string path, int paths, int hours, string first)
    {
        _files.WithHistory().Edit(Table, "ridge,20,wind,40,0\n", "");

        var scenarios = _files.Problem($"scenarios={{history: {{file: history.csv, path: {path}}}}}").Scenarios;

        Assert.Equal((paths, hours, first), (scenarios.Given.Length, scenarios.Layout.Hours(), scenarios.Given[0].Name));
        Assert.All(scenarios.Given, each => Assert.Equal(1.0 / paths, each.Probability, 12));
        var rows = File.ReadLines(_files.Folder["history.csv"]).SkipWhile(row => !row.StartsWith(first, StringComparison.Ordinal)).Take(hours);
        Assert.Equal(rows.Select(row => double.Parse(row.Split(',')[1], null)), scenarios.Given[0].Values[..hours]);
    }

    [Theory]
    [InlineData("from: 2023-05-02, to: 2023-05-01", "before 'from' (2023-05-02). Swap them.")]
    [InlineData("from: 2.5.2023", "Write a date as year-month-day")]
    [InlineData("to: 2023-02-01", "which is less than one. Set it to all")]
    public void A_span_that_makes_no_path_is_refused(string keys, string fault) => Assert.Contains(
        fault, Assert.Single(_files.WithHistory().Edit(Table, "ridge,20,wind,40,0\n", "").Faults($"scenarios={{history: {{file: history.csv, {keys}}}}}")));

    [Fact]
    public void More_drawn_hours_than_the_limit_are_refused_before_any_is_drawn()
    {
        const string Arta = "{count: 100000, periods: [{name: long, months: [1, 2, 3, 4, 5, 6], length_h: 4000}], history: {load: {file: history.csv, column: load}, solar: 0.5, wind: 0.5}}";

        Assert.Contains(_files.WithHistory().Faults($"scenarios={{arta: {Arta}}}"), fault => fault.Contains("50,000,000"));
    }
}
