using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

public sealed class GridFormatTests : IDisposable
{
    private readonly SmallGridStudy _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Loads_and_ratings_scale_while_shunts_and_unlimited_lines_do_not()
    {
        var network = _files.Problem("network.rating_scale=0.5").Network;
        Assert.Equal([(0, 0), (-20, 0), (120, 4)], network.Buses.Select(bus => (bus.LoadMw, bus.ShuntMw)));
        Assert.Equal([40, null, 45], network.Branches.Select(branch => branch.RatingMw));
    }

    [Fact]
    public void Units_stand_at_their_buses_and_follow_the_series_of_their_type()
    {
        var problem = _files.Problem();
        Assert.Equal(new("coal", 0, 200, 28.93), Assert.Single(problem.ThermalUnits));
        Assert.Equal<Farm>([new("ridge", 1, FarmType.Wind, 40, 0, 1), new("mesa", 2, FarmType.Solar, 50.5, 0, 2)], problem.Farms);
        Assert.Equal<int>([0, 0, 0], problem.LoadSeries);
    }

    [Fact]
    public void A_farm_follows_the_column_that_its_profile_names()
    {
        _files.AddColumn("generators.csv", "Profile", "", "Off Shore", "").AddColumn("paths.csv", ["off_shore", .. Enumerable.Repeat("0.7", 8)]);
        var problem = _files.Problem();
        Assert.Equal([3, 2], problem.Farms.Select(farm => farm.Series));
        Assert.Equal([0.7, 0.7, 0.7, 0.7], problem.Scenarios.Given[1].Values.Skip(12));
    }

    [Fact]
    public void The_network_files_own_units_become_segments_that_cost_what_their_curves_do()
    {
        var package = StudyReader.Read(_files.Study, ["generators=null"]);
        var units = GridKind.Unpack(package.Problem).ThermalUnits.ToLookup(unit => unit.Bus);
        Assert.Equal(200, units[0].Sum(unit => unit.CapacityMw), 9);
        Assert.Equal((0.05 * 200 * 200) + (20 * 200), units[0].Sum(unit => unit.CapacityMw * unit.CostPerMwh), 6);
        Assert.Equal((0.05 * 100 * 100) + (20 * 100), units[0].Take(5).Sum(unit => unit.CapacityMw * unit.CostPerMwh), 6);
        Assert.Equal(new("unit_2", 1, 50, 35), Assert.Single(units[1]));
        Assert.Contains("no storage can be built", Assert.Single(package.Header.Warnings));
    }

    [Theory]
    [InlineData(601, 45.74)]
    [InlineData(908, 69.11)]
    [InlineData(1520, 115.69)]
    public void An_overnight_cost_gives_the_annual_cost_of_Parks_Table_1(int overnightCost, double annualCost)
    {
        _files.Edit(
            "study.yaml",
            "annual_cost_per_kw: 69.11",
            $"overnight_cost_per_kw: {overnightCost}, projection: 0.79, discount: 0.05, life_years: 15");
        Assert.Equal(annualCost, _files.Problem().Storage.Technologies[0].AnnualCostPerKw, 0.005);
    }

    [Fact]
    public void The_solvers_options_and_the_analyses_reach_the_package()
    {
        var package = StudyReader.Read(_files.Study, ["solver={gap: 1e-6, method: extensive, time_limit_s: 90}", "analysis=[evpi, vss, evpi]"]);
        var problem = GridKind.Unpack(package.Problem);
        Assert.Equal((90, new SolverOptions(1e-6, SolverMethod.Extensive)), (package.TimeLimitSeconds, problem.Solver));
        Assert.Equal<GridAnalysis>([GridAnalysis.Vss, GridAnalysis.Evpi], problem.Analyses);
        Assert.Equal(new(1e-4, SolverMethod.Benders), _files.Problem().Solver);
    }

    [Theory]
    [InlineData("study.yaml", "site_limit_mw: 30", "site_limit_mw: -30", "study.yaml:10: storage.site_limit_mw is '-30'")]
    [InlineData("study.yaml", "file: paths.csv", "file: path.csv", "study.yaml:8: scenarios.file is 'path.csv', but there is no file")]
    [InlineData("study.yaml", ", annual_cost_per_kw: 69.11", "", "study.yaml:12: storage.technologies[0] needs one of the keys")]
    [InlineData("study.yaml", "69.11", "69.11, overnight_cost_per_kw: 908", "study.yaml:12: storage.technologies[0] has annual_cost_per_kw and")]
    [InlineData("study.yaml", "69.11", "69.11, discount: 0.05", "study.yaml:12: storage.technologies[0].discount is '0.05'. It goes with")]
    [InlineData(
        "study.yaml",
        "annual_cost_per_kw",
        "life_years: 9, overnight_cost_per_kw",
        "study.yaml:12: storage.technologies[0].discount is missing")]
    [InlineData(
        "study.yaml",
        "69.11}",
        "69.11}\n    - {name: 2H, duration_h: 1, annual_cost_per_kw: 9}",
        "study.yaml:13: storage.technologies[1].name")]
    [InlineData("generators.csv", "ridge,20", "ridge,21", "generators.csv:3: Bus 21 is not in the network")]
    [InlineData("generators.csv", "wind,40", "wind,-40", "generators.csv:3: capacity_mw is -40")]
    [InlineData("generators.csv", "wind,40", "wind,NaN", "generators.csv:3: 'NaN' in 'capacity_mw' is not a number")]
    [InlineData("generators.csv", "wind,40", "tidal,40", "generators.csv:3: The type is 'tidal'")]
    [InlineData("generators.csv", "mesa", "coal", "generators.csv:4: The name 'coal' is already used on line 2")]
    [InlineData("generators.csv", "capacity_mw", "capacity_kw", "generators.csv:1: There is no column 'capacity_mw'")]
    [InlineData("paths.csv", ",solar", ",sun", "generators.csv:4: 'mesa' follows the profile 'solar'")]
    public void Bad_input_is_reported_at_its_file_and_line(string file, string good, string bad, string fault) =>
        Assert.StartsWith(fault, Assert.Single(_files.Edit(file, good, bad).Faults()));

    [Fact]
    public void A_misspelt_column_is_refused() => Assert.StartsWith(
        "generators.csv:1: The column 'profil' would not be read", Assert.Single(_files.AddColumn("generators.csv", "profil", "", "", "").Faults()));

    [Fact]
    public void A_column_of_notes_is_named_as_not_read()
    {
        var header = StudyReader.Read(_files.AddColumn("generators.csv", "owner", "A", "B", "C").Study, []).Header;
        Assert.Contains(new("Not read from generators.csv", "'owner'"), header.Facts);
    }

    [SharedFact]
    public void The_300_bus_case_has_the_fleet_of_Parks_Table_2()
    {
        var problem = GridKind.Unpack(StudyReader.Read(Repository.Shared("cases/grid-ieee300/study-30.yaml"), []).Problem);
        Assert.Equal(
            (300, 411, 114),
            (problem.Network.Buses.Length, problem.Network.Branches.Length, problem.ThermalUnits.Length + problem.Farms.Length));
        Assert.Equal(3900, problem.Farms.Where(farm => farm.Type == FarmType.Solar).Sum(farm => farm.CapacityMw));
        Assert.Equal((30, 96), (problem.Scenarios.Given.Length, problem.Scenarios.Layout.Hours()));
        Assert.Equal(new(0.15, 0.1, 0.2), problem.Policy);
        Assert.Equal(new(30_000, 1000, 300), problem.Penalties);
        Assert.Equal((100, 0.85, 0.3), (problem.Storage.SiteLimitMw, problem.Storage.RoundTripEfficiency, problem.Storage.OperatingCostPerMwh));
    }
}
