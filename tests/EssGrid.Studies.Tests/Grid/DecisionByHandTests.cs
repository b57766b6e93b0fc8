using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Two lines of 100 MW bring power at 10 to a load of 150 MW, beside which it costs 50. A third leads on to an empty bus.</summary>
public sealed class DecisionByHandTests
{
    private static readonly GridProblem Lines = Build();

    [Fact]
    public async Task A_secure_dispatch_sends_what_one_line_can_carry_and_the_outages_cost_what_the_lines_keep_free()
    {
        var result = await Lines.SolveAsync();

        Assert.Equal(8760 * ((100 * 10) + (50 * 50)), result.TotalCost, 1e-3);
        Assert.Equal(8760 * 50 * (50 - 10), result.Security!.Binding.Sum(outage => outage.CostPerYear), 1e-3);
        Assert.All(result.Security.Binding, outage => Assert.Equal((30, 8760), (outage.Lost.Number + outage.Overloads!.Number, outage.HoursPerYear)));
        Assert.Equal((2, new NamedBranch(21, 2, 3)), (result.Security.Outages, Assert.Single(result.Security.LeftOut)));
        Assert.Equal(8760 * (50 - 10), result.Congestion.Sum(line => line.ValuePerMwYear), 1e-3);
        Assert.Equal([10, 50, 50], result.Prices.Select(price => Math.Round(price.WithPlan.Mean, 6)));
    }

    [Theory]
    [InlineData(170_000, 50)]
    [InlineData(180_000, 0)]
    public async Task Both_lines_are_upgraded_where_that_costs_less_than_the_dear_power(double costPerMw, double addedMw)
    {
        var result = await (Lines with { Upgrades = [new(0, 80, costPerMw), new(1, 80, costPerMw)] }).SolveAsync();

        Assert.Equal(2 * addedMw, result.Additions!.Value.Sum(addition => addition.AddedMw), 1e-3);
        Assert.Equal((8760 * (3500 - (40 * addedMw))) + (2 * addedMw * costPerMw), result.TotalCost, 1.0);
    }

    [Fact]
    public async Task Output_that_no_secure_dispatch_can_place_names_the_outage()
    {
        var problem = Lines with { ThermalUnits = [new("cheap", 0, 120, 10) { Options = new() { MustRun = 1 } }, Lines.ThermalUnits[1]] };

        var refusal = await Assert.ThrowsAsync<UnsolvableStudyException>(() => problem.SolveAsync());

        Assert.Matches(@"if branch [12]0, the line from bus 1 to bus 2, fails, .* is 20 MW over its limit of 100 MW.*security\.rating_scale", refusal.Message);
    }

    /// <summary>With chance 0.4 the load grows from 100 to 130 MW, and only then are 20 MW added to the one unit.</summary>
    [Fact]
    public async Task The_last_years_shortage_is_that_of_each_branch_with_what_it_built_by_its_probability()
    {
        var problem = OneBus.Problem(100, [1, 1], draws: 0);
        PlanningStage Node(int year, double load, Fork fork) => new(year, load, 0, 0, problem.Storage.Technologies) { Fork = fork };
        problem = problem with
        {
            ThermalUnits = [new("a", 0, 100, 10) { Options = new() { MaxAddedMw = 20, AnnualCostPerKw = 100 } }],
            Horizon = new([Node(2030, 1, new(null, null, 1)), Node(2031, 1, new(0, "low", 0.6)), Node(2031, 1.3, new(0, "high", 0.4))], 2031, 0),
            Analyses = [GridAnalysis.Adequacy],
            Plan = null,
        };

        var result = await problem.SolveAsync();

        Assert.Equal(("high", 20), result.Additions!.Value.Select(addition => (addition.Node, Math.Round(addition.AddedMw, 1))).Single());
        Assert.Equal(0.4 * 10 * 8760, result.Adequacy.UnservedMwh, 10.0);
        Assert.Equal(result.Adequacy.UnservedMwh, result.Reliability!.WithPlan.UnservedMwh.Mean, 1e-6);
        Assert.Equal(0.6 * 20 * 100_000, result.FixedSchedule!.TotalCost - result.TotalCost, 1e-4 * result.TotalCost);
    }

    [Fact]
    public void A_warm_start_that_moves_to_another_silo_still_watches_its_limits()
    {
        var (here, there, start) = (new PathOperator(new(Lines), 0), new PathOperator(new(Lines), 0), new PathWarmStart());
        here.Operate([1, 1], [0], start, CancellationToken.None);

        there.Operate([1, 1], [0], PathWarmStart.Unpack(start.Pack()!), CancellationToken.None);

        Assert.Equal((here.Cost, 0), (there.Cost, there.Pivots));
        Assert.NotEqual(0, here.Pivots);
    }

    private static GridProblem Build()
    {
        var problem = OneBus.Problem(150, [1, 1], draws: 0);
        Branch line = new(0, 1, 0.1) { RatingMw = 100 };
        return problem with
        {
            Network = new("lines", 100, [new(1, 0), new(2, 150), new(3, 0)], [line, line, line with { From = 1, To = 2 }], []),
            LoadSeries = [0, 0, 0],
            ThermalUnits = [new("cheap", 0, 300, 10), new("dear", 1, 300, 50)],
            Security = new([0, 1, 2], [100, 100, 100]),
            BranchNumbers = [10, 20, 21],
            Solver = new(1e-9),
        };
    }
}
