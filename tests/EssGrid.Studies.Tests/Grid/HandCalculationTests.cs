using EssGrid.Core.Networks;
using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>
/// One bus with 100 MW of free generation, for an idle hour and a peak hour that each stand for 4,380. A MW unserved at the peak costs
/// 4,380 × 100 = 438,000 a year, and a MW of lossless battery prevents that.
/// </summary>
public sealed class HandCalculationTests
{
    private const double ShortMw = 438_000;

    [Fact]
    public async Task The_CVaR_is_the_mean_of_the_dearest_share_and_splits_a_path_that_straddles_it()
    {
        var problem = Peaks(costPerKw: 1, 100, 110, 120, 140) with { Plan = [], Risk = new(0.5, 0.6) };

        var result = await problem.SolveAsync();

        // The dearest 40% are all 25% of the path that lacks 40 MW, and 15% of the one that lacks 20.
        Assert.Equal(17.5, result.Risk!.Mean / ShortMw, 9);
        Assert.Equal(20, result.Risk.ValueAtRisk / ShortMw, 9);
        Assert.Equal(32.5, result.Risk.Cvar / ShortMw, 9);
        Assert.Equal(25, result.TotalCost / ShortMw, 9);
        Assert.Equal(7.5, result.Costs.RiskPremium / ShortMw, 9);
    }

    /// <summary>The worst path weighs 0.25 + 0.75 × the risk weight, and a battery for it alone pays above 200 ÷ 438.</summary>
    [Theory]
    [InlineData(0.2, 20)]
    [InlineData(0.4, 40)]
    public async Task Enough_weight_on_risk_builds_for_the_worst_path(double weight, double powerMw)
    {
        var result = await (Peaks(costPerKw: 200, 100, 110, 120, 140) with { Risk = new(weight, 0.75) }).SolveAsync();

        Assert.Equal(powerMw, Assert.Single(result.Plan).PowerMw, 4);
    }

    [Fact]
    public async Task A_battery_is_paid_for_while_it_lives_and_the_years_after_it_go_short()
    {
        Technology[] early = [new("1h", 1, 100) { LifeYears = 2 }], late = [new("1h", 1, 50) { LifeYears = 2 }];
        var horizon = new Horizon([new(2030, 1, 0, 0, [.. early]), new(2033, 1.1, 0, 0, [.. late])], 2033, 0.1);

        var result = await (Peaks(costPerKw: 100, 110) with { Horizon = horizon }).SolveAsync();

        var expected = (10 * 100_000 * (1 + (1 / 1.1))) + (10 * ShortMw / 1.21) + (21 * 50_000 / 1.331);
        Assert.Equal(expected, result.TotalCost, 1e-7 * expected);
        Assert.Equal(
            [(2033, 2033, 21.0), (2030, 2031, 10.0)],
            result.Plan.Select(each => (each.Year!.Value, each.LastYear!.Value, Math.Round(each.PowerMw, 4))));
        Assert.Equal([0, 43_800, 0], result.Years.Select(years => Math.Round(years.Adequacy.UnservedMwh)));
    }

    [Fact]
    public async Task A_given_plan_reports_unserved_energy_and_hours_with_and_without_it()
    {
        var result = await (Peaks(costPerKw: 100, 100, 110, 120, 140) with { Plan = [new(0, 0, 0, 15, 15)] }).SolveAsync();

        var (without, with) = (result.AdequacyWithoutStorage, result.Adequacy);
        Assert.Equal((17.5 * 4380, 0.75 * 4380), (Math.Round(without.UnservedMwh, 6), without.LossOfLoadHours));
        Assert.Equal((7.5 * 4380, 0.5 * 4380), (Math.Round(with.UnservedMwh, 6), with.LossOfLoadHours));
        Assert.Equal(0.5 * ShortMw, Assert.Single(result.MarginalValues).ValuePerMw, 1e-3);
    }

    [Fact]
    public void A_given_plan_that_passes_the_site_limit_by_rounding_has_its_cost_in_the_extensive_form()
    {
        var problem = Peaks(costPerKw: 100, 190) with { Plan = [new(0, 0, 0, 50.004, 50.004)] };

        var solution = LpSolver.Solve(new GridStudy(problem).ToExtensiveForm().Program, HighsMethod.InteriorPoint);

        Assert.Equal(LpStatus.Optimal, solution.Status);
        Assert.Equal((50.004 * 100_000) + ((90 - 50.004) * ShortMw), solution.Objective, 1.0);
    }

    [Fact]
    public async Task A_plan_made_on_a_few_weighted_paths_is_priced_on_all()
    {
        var problem = Peaks(costPerKw: 100, 101, 102, 103, 130, 131, 132);

        var result = await (problem with { Scenarios = problem.Scenarios with { ReduceTo = 3 } }).SolveAsync();

        Assert.Equal(1, result.Scenarios.Sum(scenario => scenario.Probability), 12);
        Assert.Equal(131, 100 + Assert.Single(result.Plan).PowerMw, 4);
        Assert.Equal((31 * 100_000) + (ShortMw / 6), result.Reduction!.CostOnAllPaths, 10.0);
    }

    [Fact]
    public async Task The_paths_that_are_shown_are_the_first_however_unlikely()
    {
        var problem = Peaks(costPerKw: 100, [.. Enumerable.Range(101, 24).Select(peakMw => (double)peakMw)]);
        var everLikelier = problem.Scenarios.Given.Select((path, i) => path with { Probability = (i + 1) / 300.0 });

        var result = await (problem with { Scenarios = problem.Scenarios with { Given = [.. everLikelier] }, Plan = [] }).SolveAsync();

        Assert.Equal([1.01, 1.02, 1.03], result.SamplePaths.Take(3).Select(path => path[1]));
    }

    [Fact]
    public async Task A_plan_that_fills_every_site_says_so()
    {
        var result = await Peaks(costPerKw: 100, 190).SolveAsync();

        Assert.Contains(result.Warnings, warning => warning.StartsWith("Every site is at storage.site_limit_mw", StringComparison.Ordinal));
    }

    private static GridProblem Peaks(double costPerKw, params double[] peaksMw) => new(
        new Network("one bus", 100, [new(1, 100) { IsReference = true }], [], []),
        [new("plant", 0, 100, 0)],
        [],
        PeakPaths(peaksMw),
        new([new("1h", 1, costPerKw)], 50, 1, 0) { Buses = [0] },
        new(0, 0, 0),
        new(100, 0, 0))
    {
        LoadSeries = [0],
        Solver = new(1e-9),
    };

    private static GridScenarios PeakPaths(double[] peaksMw) => new(
        new([new Period("day", 2)], ["load"]),
        [.. peaksMw.Select(peak => new GivenPath($"{peak}", 1.0 / peaksMw.Length, [0, peak / 100]))],
        Drawn: null);
}
