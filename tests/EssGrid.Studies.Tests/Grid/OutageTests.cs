using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Scenarios;

namespace EssGrid.Studies.Tests.Grid;

public sealed class OutageTests
{
    private static readonly UnitOptions Failing = new() { ForcedOutageRate = 0.3, RepairH = 3 };

    [Theory]
    [InlineData(0.1, 20)]
    [InlineData(0.5, 1)]
    [InlineData(0.02, null)]
    public void A_unit_is_down_for_its_rate_from_the_first_hour_on_and_for_its_repair_time_each_time(double rate, int? repairH)
    {
        const int Draws = 2000;
        var chain = new OutageChain(new("unit", 0, UnitType.Thermal, 1, 0, new() { ForcedOutageRate = rate, RepairH = repairH }));
        List<(int Start, int Hours)> outages = [];

        for (var draw = 0; draw < Draws; draw++)
        {
            chain.Draw(OutageChain.SeedOf(1, "path", draw), new([new("year", 8760)], []), outages);
        }

        Assert.Equal(rate, outages.Sum(outage => outage.Hours) / (8760.0 * Draws), 0.03 * rate);
        Assert.Equal(repairH ?? 24, outages.Average(outage => outage.Hours), 0.03 * (repairH ?? 24));
        Assert.Equal(rate, outages.Count(outage => outage.Start == 0) / (double)Draws, 4 * Math.Sqrt(rate * (1 - rate) / Draws));
    }

    /// <summary>The other model is handed each unit's outages as a profile of its own, drawn from the seed, the path, the draw and the name.</summary>
    [Fact]
    public async Task A_study_with_outages_has_the_optimum_of_one_whose_profiles_hold_them()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var plain = RandomGrids.Problem(seed, paths: 2);
            var thermal = plain.ThermalUnits.Add(plain.ThermalUnits[0] with { Name = "twin", CapacityMw = 7 });
            var problem = plain with
            {
                ThermalUnits = [.. thermal.Select((unit, i) => unit with { Options = i == 1 ? null : Failing with { Series = i == 0 ? 1 : null } })],
                Farms = [.. plain.Farms.Select(farm => farm with { Options = Failing })],
                Scenarios = plain.Scenarios with { Outages = new(Draws: 2, Seed: seed) },
            };

            var result = await problem.SolveAsync();

            Assert.Equal(BusAngleModel.Optimum(WithOutagesAsProfiles(problem))!.Value, result.TotalCost, 1e-7 * result.TotalCost);
            Assert.Equal(["path 0, draw 1", "path 0, draw 2", "path 1, draw 1", "path 1, draw 2"], result.Scenarios.Select(each => each.Name));
        }
    }

    /// <summary>Each unit could serve the load alone, so what goes unserved is the load of the hours in which it is down.</summary>
    [Theory]
    [InlineData("a unit that must run and ramps slowly")]
    [InlineData("a reservoir, which keeps its inflow")]
    public async Task A_failure_takes_all_of_a_units_output_at_once_and_nothing_else(string kind)
    {
        var options = Failing with { RepairH = 2 };
        var problem = OneBus.Problem(loadMw: 10, [.. Enumerable.Repeat(1.0, 60)], draws: 1);
        problem = kind.Contains("reservoir")
            ? problem with { OtherUnits = [new("unit", 0, UnitType.Hydro, 10, 1, options with { Series = 0, EnergyMwh = 1 })] }
            : problem with { ThermalUnits = [new("unit", 0, 10, 1) { Options = options with { MustRun = 1, RampMwPerH = 1 } }] };

        var result = await problem.SolveAsync();

        var up = UpOf(Unit.AllOf(problem)[0], problem, "path", 0);
        Assert.Contains(0, up);
        Assert.Equal(up.Select(share => 10 * (1 - share)), result.Dispatch.Select(hour => Math.Round(hour.UnservedMw, 6)));
    }

    private static double[] UpOf(Unit unit, GridProblem problem, string path, int draw)
    {
        List<(int Start, int Hours)> outages = [];
        new OutageChain(unit).Draw(OutageChain.SeedOf(problem.Scenarios.Outages!.Seed, path, draw), problem.Scenarios.Layout, outages);
        var hours = Enumerable.Range(0, problem.Scenarios.Layout.Hours());
        return [.. hours.Select(hour => outages.Exists(outage => hour >= outage.Start && hour < outage.Start + outage.Hours) ? 0.0 : 1)];
    }

    private static GridProblem WithOutagesAsProfiles(GridProblem problem)
    {
        var (layout, units, draws) = (problem.Scenarios.Layout, Unit.AllOf(problem), problem.Scenarios.Outages!.Draws);
        IEnumerable<double> Available(Unit unit, GivenPath path, int draw) => UpOf(unit, problem, path.Name, draw)
            .Select((up, hour) => up * (unit.Options.Series is { } series ? path.Values[(series * layout.Hours()) + hour] : 1));
        var paths = problem.Scenarios.Given.SelectMany(
            _ => Enumerable.Range(0, draws),
            (path, draw) => new GivenPath($"{path.Name} {draw}", path.Probability / draws,
                [.. path.Values, .. units.SelectMany(unit => Available(unit, path, draw))]));
        var first = layout.Series.Length;
        return problem with
        {
            Farms = [.. problem.Farms.Select((farm, i) => farm with { Series = first + i })],
            ThermalUnits = [.. problem.ThermalUnits.Select((unit, i) => unit with { Options = new() { Series = first + problem.Farms.Length + i } })],
            Scenarios = new(new PathLayout(layout.Periods, [.. layout.Series, .. units.Select(unit => unit.Name)]), [.. paths], null),
        };
    }
}
