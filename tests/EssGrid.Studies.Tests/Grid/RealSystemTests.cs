using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Random systems with all the equipment. The expected values are those of the <see cref="BusAngleModel"/>.</summary>
public sealed class RealSystemTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("ESSGRID_SEEDS"), out var seeds) ? seeds : 60;

    [Fact]
    public async Task The_fast_path_and_the_extensive_form_find_the_optimum_and_the_bound_stays_below_it()
    {
        var results = await AgreeAsync(Seeds, seed => RandomSystems.Problem(seed));

        Assert.Contains(results, result => result.Costs is { Starts: > 0, NoLoad: > 0, Co2: > 0 });
        Assert.Contains(results, result => result.Plan.Any(battery => battery.ReserveRevenue > 0));
        Assert.Contains(results, result => result.PassedThroughMwh > 1 && result.ChargesFromGrid);
    }

    [Fact]
    public Task They_agree_under_risk() =>
        AgreeAsync(Seeds / 5, seed => RandomSystems.Problem(seed, paths: 4) with { Risk = new(seed % 3 == 0 ? 1 : 0.4, 0.6) });

    [Fact]
    public Task They_agree_with_power_and_energy_sized_apart() => AgreeAsync(Seeds / 3, seed => SizedApart(RandomSystems.Problem(seed), seed));

    [Fact]
    public Task They_agree_in_stages() => AgreeAsync(Seeds / 8, seed =>
        DecompositionTests.InStages(seed % 2 == 0 ? RandomSystems.Problem(seed, paths: 1) : SizedApart(RandomSystems.Problem(seed, paths: 1), seed)));

    [Fact]
    public Task They_agree_over_long_periods() =>
        AgreeAsync(Seeds / 20, seed => RandomSystems.Problem(seed, paths: 1, seed % 2 == 0 ? [new("long", 350)] : [new("day", 24, 9), new("long", 340)]));

    [Fact]
    public async Task They_agree_where_must_run_output_has_nowhere_to_go_without_storage()
    {
        var results = await AgreeAsync(Seeds, seed =>
        {
            var problem = DecompositionTests.AtEveryBus(RandomSystems.Problem(seed));
            return problem with { Farms = [.. problem.Farms.Select(farm => farm with { Options = new() { MustRun = 1 } })] };
        });

        Assert.InRange(results.Count(result => double.IsNaN(result.CostWithoutStorage)), 5, int.MaxValue);
    }

    [Fact]
    public async Task A_battery_below_its_sites_limit_earns_its_yearly_cost_and_one_at_the_limit_no_less()
    {
        var below = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var problem = RandomSystems.Problem(seed);
            problem = seed % 3 == 0 ? SizedApart(problem, seed) : problem;
            problem = problem with { Storage = problem.Storage with { SiteLimitMw = 3 * problem.Storage.SiteLimitMw } };
            if (BusAngleModel.Optimum(problem with { Plan = [] }) is null)
            {
                continue;
            }

            var result = await problem.SolveAsync();

            foreach (var site in result.Plan.GroupBy(battery => battery.Site))
            {
                var isFull = site.Sum(battery => battery.PowerMw) > 0.999 * problem.Storage.SiteLimitMw;
                var tolerance = 1e-7 * Math.Abs(result.TotalCost);
                Assert.All(site, battery => Assert.InRange(
                    battery.EnergyRevenue + battery.ReserveRevenue - battery.AnnualCost, -tolerance, isFull ? double.MaxValue : tolerance));
                below += isFull ? 0 : site.Count(battery => battery.PowerMw > 1);
            }
        }

        Assert.InRange(below, Seeds / 2, int.MaxValue);
    }

    [Fact]
    public async Task A_buss_mean_price_is_what_a_little_more_constant_load_there_costs()
    {
        const double MoreMw = 1e-4;
        for (var seed = 0; seed < Seeds / 6; seed++)
        {
            var problem = RandomSystems.Problem(seed) with { Plan = [] };
            if (BusAngleModel.Optimum(problem) is not { } cost)
            {
                continue;
            }

            var prices = (await problem.SolveAsync()).Prices;

            foreach (var (index, bus) in problem.Network.Buses.Index())
            {
                double Slope(double mw)
                {
                    var buses = problem.Network.Buses.SetItem(index, bus with { ShuntMw = bus.ShuntMw + mw });
                    return ((BusAngleModel.Optimum(problem with { Network = problem.Network with { Buses = buses } }) ?? double.MaxValue) - cost) / (8760 * mw);
                }

                var tolerance = 1e-2 + (1e-4 * Math.Abs(prices[index].WithPlan.Mean));
                Assert.InRange(prices[index].WithPlan.Mean, Slope(-MoreMw) - tolerance, Slope(MoreMw) + tolerance);
            }
        }
    }

    private static GridProblem SizedApart(GridProblem problem, int seed)
    {
        var apart = DecompositionTests.SizedApart(problem, seed).Storage;
        var leak = problem.Storage.Technologies[0].SelfDischargePerDay;
        return problem with { Storage = apart with { Technologies = [apart.Technologies[0] with { SelfDischargePerDay = leak }] } };
    }

    private static async Task<List<GridResult>> AgreeAsync(int seeds, Func<int, GridProblem> problemOf)
    {
        var results = new List<GridResult>();
        for (var seed = 0; seed < seeds; seed++)
        {
            var problem = problemOf(seed);
            var exported = LpSolver.Solve(new GridStudy(problem).ToExtensiveForm().Program, HighsMethod.InteriorPoint);
            if (BusAngleModel.Optimum(problem) is not { } optimum)
            {
                Assert.NotEqual(LpStatus.Optimal, exported.Status);
                await Assert.ThrowsAsync<UnsolvableStudyException>(() => problem.SolveAsync());
                continue;
            }

            var result = await problem.SolveAsync();

            var (costs, scale) = (result.Costs, Math.Abs(optimum));
            var found = $"Seed {seed}: {optimum}, but {result.Status} at {result.TotalCost}, above {result.LowerBound}; exported {exported.Objective}.";
            Assert.True(Math.Abs(exported.Objective - optimum) <= 1e-8 * scale, found);
            Assert.True(result.Status == StudyStatus.Optimal && Math.Abs(result.TotalCost - optimum) <= 1e-7 * scale, found);
            Assert.True(result.LowerBound <= optimum + (1e-9 * scale), found);
            var operation = costs.Generation + costs.Co2 + costs.Starts + costs.NoLoad + costs.Reserve + costs.StorageOperation;
            var penalties = costs.UnservedLoad + costs.UnmetReserve + costs.UnmetRenewable;
            Assert.Equal(result.TotalCost, costs.Investment + operation + penalties + costs.RiskPremium, 1e-10 * scale);
            results.Add(result);
        }

        Assert.InRange(results.Count(result => !result.Plan.IsEmpty), seeds / 3, seeds);
        return results;
    }
}
