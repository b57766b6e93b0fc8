using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Grids small enough to work out on paper. A path is a sunny hour and a dark one, so each stands for 4,380 hours.</summary>
public sealed class OperationTests
{
    private const double Hours = 4380;

    /// <summary>100 MW of load at bus 2, with a 200 MW solar farm, behind a 60 MW line from a unit at 50 a MWh.</summary>
    private static readonly GridProblem Pocket = new(
        new("pocket", 100, [new(1, 0), new(2, 100)], [new(0, 1, 0.1) { RatingMw = 60 }], []),
        [new("gas", 0, 500, 50)],
        [new("sun", 1, FarmType.Solar, 200, 0, 1)],
        new(new([new("day", 2)], ["load", "solar"]), [new("only", 1, [1, 1, 1, 0])], null),
        new([new("1h", 1, 300)], 25, 0.8, 2),
        new(0, 0.1, 0),
        new(1000, 200, 30))
    {
        LoadSeries = [0, 0],
        Solver = new(1e-9),
    };

    [Fact]
    public async Task A_battery_behind_a_full_line_stores_curtailed_sun_and_serves_load_that_would_be_shed()
    {
        var result = await Pocket.SolveAsync();

        Assert.Equal(25, Assert.Single(result.Plan).PowerMw, 1e-6);
        Assert.Equal(Hours * ((60 * 50) + (40 * 1000)), result.CostWithoutStorage, 1e-3);
        Assert.Equal(25 * 300_000, result.Costs.Investment, 1e-1);
        Assert.Equal(Hours * 2 * (25 + (25 / 0.8)), result.Costs.StorageOperation, 1e-1);
        Assert.Equal(Hours * (100 - (25 / 0.8)), result.Adequacy.CurtailedMwh, 1e-2);
        Assert.Equal(
            [(31.25, 0, 25, 0), (0, 25, 0, 75)],
            result.Dispatch.Select(h => (Round(h.ChargeMw), Round(h.DischargeMw), Round(h.StoredMwh), Round(h.NetLoadMw))));
        var shortage = Assert.Single(result.Shortages);
        Assert.Equal(("only", ShortageKind.UnservedLoad, "day"), (shortage.Scenario, shortage.Kind, shortage.Period));
        Assert.Equal((1, 2, 15), (shortage.Hour!.Value, shortage.Bus!.Value, Round(shortage.Mw!.Value)));
        var line = Assert.Single(result.Congestion);
        Assert.Equal((Hours, Hours * (1000 - 50)), (line.HoursPerYear, Round(line.ValuePerMwYear)));
    }

    [Theory]
    [InlineData(SolverMethod.Benders)]
    [InlineData(SolverMethod.Extensive)]
    public async Task Sun_that_charges_a_battery_costs_as_much_as_sun_that_feeds_the_grid(SolverMethod method)
    {
        var problem = Pocket with { Farms = [Pocket.Farms[0] with { CostPerMwh = 40 }], Solver = Pocket.Solver with { Method = method } };

        var result = await problem.SolveAsync();

        Assert.Equal(Hours * ((60 * 50) + (40 * (100 + (25 / 0.8)))), result.Costs.Generation, 1e-1);
        Assert.Equal(result.TotalCost, result.LowerBound, 1.0);
    }

    /// <summary>At a reactance of 2 the line carries 50 MW for each radian, and so 78.5 MW at 90°.</summary>
    [Theory]
    [InlineData(0, 1, 60, 1000 - 50)]
    [InlineData(1, 0, 60, 1000 - 50)]
    [InlineData(0, 1, 500, 0)]
    [InlineData(1, 0, 500, 0)]
    public async Task A_higher_rating_saves_nothing_on_a_line_that_is_held_back_by_its_angle(
        int from, int to, double ratingMw, double savingPerMwh)
    {
        var network = Pocket.Network with { Branches = [new(from, to, 2) { RatingMw = ratingMw }] };

        var result = await (Pocket with { Network = network, Plan = [] }).SolveAsync();

        var line = Assert.Single(result.Congestion);
        Assert.Equal(Math.Min(ratingMw, 25 * Math.PI), line.LimitMw, 9);
        Assert.Equal((Hours, Hours * savingPerMwh), (line.HoursPerYear, Round(line.ValuePerMwYear)));
    }

    [Fact]
    public async Task Unmet_reserve_is_reported_by_hour_and_the_renewable_shortfall_by_path()
    {
        var result = await (Pocket with
        {
            ThermalUnits = [new("gas", 0, 63, 50)],
            Storage = Pocket.Storage with { SiteLimitMw = 0 },
            Policy = new(0.1, 0.1, 0.75),
        }).SolveAsync();

        // By night 60 MW need 6 in reserve and 3 are left. Of 160 MWh served, 120 should be renewable and 100 are.
        Assert.Equal(
            [(ShortageKind.UnmetReserve, 3 * Hours), (ShortageKind.UnservedLoad, 40 * Hours), (ShortageKind.RenewableShortfall, 20 * Hours)],
            result.Shortages.Select(shortage => (shortage.Kind, Round(shortage.MwhPerYear))));
        Assert.Equal(Hours * 5 * (10 + 3), result.Costs.Reserve, 1e-3);
    }

    [Fact]
    public async Task Ninety_degrees_across_a_line_limit_its_flow_where_its_rating_does_not()
    {
        var weak = Pocket.Network with { Branches = [new(0, 1, 5)] };

        var result = await (Pocket with { Network = weak, Storage = Pocket.Storage with { SiteLimitMw = 0 } }).SolveAsync();

        Assert.Equal(100 / 5 * Math.PI / 2, result.Dispatch[1].ThermalMw, 1e-6);
    }

    [Fact]
    public async Task Angles_past_half_a_turn_are_a_warning()
    {
        Network chain = new("chain", 100, [new(1, 0), new(2, 100), new(3, 0), new(4, 0)], [new(0, 2, 5), new(2, 3, 5), new(3, 1, 5)], []);

        var result = await (Pocket with { Network = chain, LoadSeries = [0, 0, 0, 0] }).SolveAsync();

        Assert.Contains(result.Warnings, warning => warning.Contains("180°", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Sun_that_is_passed_through_a_battery_to_spare_reserve_is_reported_and_warned_of()
    {
        var result = await (Pocket with { ThermalUnits = [], Policy = new(0.5, 0.1, 0), Scenarios = Sunny() }).SolveAsync();

        Assert.Equal(2 * Hours * 25, result.PassedThroughMwh, 1e-2);
        Assert.Contains(result.Warnings, warning => warning.Contains("within the same hour", StringComparison.Ordinal));

        static GridScenarios Sunny() => Pocket.Scenarios with { Given = [new("only", 1, [1, 1, 1, 1])] };
    }

    [Theory]
    [InlineData(-7, 0, "around bus 9 has 7 MW too much")]
    [InlineData(0, 3, "around bus 9 lacks 3 MW")]
    public async Task An_island_that_cannot_balance_is_named_by_its_bus(double loadMw, double shuntMw, string expected)
    {
        var network = Pocket.Network with { Buses = Pocket.Network.Buses.Add(new(9, loadMw) { ShuntMw = shuntMw }) };
        var problem = Pocket with { Network = network, LoadSeries = [0, 0, 0] };

        var fault = await Assert.ThrowsAsync<UnsolvableStudyException>(() => problem.SolveAsync());

        Assert.Contains(expected, fault.Message, StringComparison.Ordinal);
    }

    /// <summary>The answer is the same in any currency, and no site limit is too generous.</summary>
    [Theory]
    [InlineData(1e-3, 100)]
    [InlineData(1e4, 100)]
    [InlineData(1, 1e6)]
    public async Task The_plan_does_not_depend_on_the_scale_of_money_or_of_the_site_limit(double rate, double siteLimitMw)
    {
        var result = await (Pocket with
        {
            ThermalUnits = [new("gas", 0, 500, 50 * rate)],
            Storage = new([new("1h", 1, 300 * rate)], siteLimitMw, 0.8, 2 * rate),
            Penalties = new(1000 * rate, 200 * rate, 30 * rate),
        }).SolveAsync();

        Assert.Equal(StudyStatus.Optimal, result.Status);
        Assert.Equal(40, Assert.Single(result.Plan).PowerMw, 1e-4);
    }

    private static double Round(double value) => Math.Round(value, 3);
}
