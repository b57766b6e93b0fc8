using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Random systems with security, alternatives, few sites, a tree and a range. The expected values are those of the <see cref="BusAngleModel"/>.</summary>
public sealed class DecisionTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("ESSGRID_SEEDS"), out var seeds) ? seeds : 6;
    private static readonly Decisions[] Each = Enum.GetValues<Decisions>()[1..];
    private static readonly Decisions All = Each.Aggregate((one, other) => one | other);

    public static TheoryData<Decisions> AloneAndInPairs => [.. Each.SelectMany(_ => Each, (one, other) => one | other).Distinct()];

    [Theory]
    [MemberData(nameof(AloneAndInPairs))]
    public async Task The_fast_path_and_the_extensive_form_find_the_optimum(Decisions decisions)
    {
        var results = await AgreeAsync(decisions, Seeds, seed => RandomDecisions.Problem(seed, decisions, decisions.HasFlag(Decisions.Tree) ? 1 : 2));

        Assert.Contains(results, result => !result.Plan.IsEmpty);
        Assert.True(!decisions.HasFlag(Decisions.Security) || results.Exists(result => result.Security!.Binding.Length > 0));
        Assert.True(!decisions.HasFlag(Decisions.Alternatives) || results.Exists(result => result.Additions!.Value.Any(each => each.Branch is null)));
        Assert.True(!decisions.HasFlag(Decisions.Tree) || results.Exists(result => result.FixedSchedule!.TotalCost > 1.00001 * result.TotalCost));
        Assert.True(!decisions.HasFlag(Decisions.Range) || results.Exists(result => result.Range?.Most.PowerMw > result.Range?.Least.PowerMw + 1));
    }

    [Fact]
    public Task They_agree_with_all_five_at_once() => AgreeAsync(All, Seeds / 3, seed => RandomDecisions.Problem(seed, All, paths: 1));

    [Theory]
    [InlineData(Decisions.Security | Decisions.Alternatives)]
    [InlineData(Decisions.FewSites | Decisions.Range)]
    [InlineData(Decisions.Tree)]
    public Task They_agree_under_risk(Decisions decisions) =>
        AgreeAsync(decisions, Seeds / 2, seed => RandomDecisions.Problem(seed, decisions, paths: 3) with { Risk = new(seed % 3 == 0 ? 1 : 0.4, 0.6) });

    [Fact]
    public Task They_agree_where_only_what_is_built_lets_the_network_balance() => AgreeAsync(All, Seeds, seed =>
    {
        var problem = DecompositionTests.AtEveryBus(RandomDecisions.Problem(seed, Decisions.Security | Decisions.Alternatives | Decisions.FewSites));
        return problem with { Farms = [.. problem.Farms.Select(farm => farm with { Options = new() { MustRun = 1 } })] };
    });

    [Fact]
    public Task They_agree_over_a_long_period() => AgreeAsync(All, Seeds / 6, seed =>
    {
        var problem = RandomDecisions.Problem(seed, Decisions.Security | Decisions.Alternatives);
        return problem with
        {
            Scenarios = RandomSystems.Problem(seed, paths: 1, [new("long", 340)]).Scenarios,
            Security = problem.Security! with { Outages = problem.Security.Outages[..2] },
        };
    });

    [Fact]
    public async Task The_extensive_method_gives_the_same_plan_range_and_worth_of_adapting()
    {
        var problem = RandomDecisions.Problem(3, All, paths: 1);

        var (fast, extensive) = (await problem.SolveAsync(), await (problem with { Solver = new(1e-8, SolverMethod.Extensive) }).SolveAsync());

        Assert.Equal(fast.TotalCost, extensive.TotalCost, 1e-7 * fast.TotalCost);
        Assert.Equal(fast.FixedSchedule!.TotalCost, extensive.FixedSchedule!.TotalCost, 1e-7 * fast.TotalCost);
        Assert.Equal(fast.Range!.Most.PowerMw, extensive.Range!.Most.PowerMw, 1e-2);
    }

    private static async Task<List<GridResult>> AgreeAsync(Decisions decisions, int seeds, Func<int, GridProblem> problemOf)
    {
        var results = new List<GridResult>();
        foreach (var seed in Enumerable.Range(1000 * (int)decisions, seeds))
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

            var check = new Check(seed, 1e-7 * Math.Abs(optimum));
            check.Equal("exported", optimum, exported.Objective);
            check.Equal("total cost", optimum, result.TotalCost);
            check.Equal("without storage", BusAngleModel.Optimum(problem with { Plan = [] }), result.CostWithoutStorage);
            Assert.True(result.Status == StudyStatus.Optimal && result.LowerBound <= optimum + (check.Tolerance / 10), $"Seed {seed}: {result.LowerBound}.");
            CheckTables(check, problem, result);
            CheckAnalyses(check, problem, result);
            results.Add(result);
        }

        Assert.InRange(results.Count, (seeds + 2) / 3, seeds);
        return results;
    }

    /// <summary>The plan as it is reported meets the rules and has the cost, and the parts of that add up.</summary>
    private static void CheckTables(Check check, GridProblem problem, GridResult result)
    {
        var costs = result.Costs;
        var operation = costs.Generation + costs.Co2 + costs.Starts + costs.NoLoad + costs.Reserve + costs.StorageOperation;
        var penalties = costs.UnservedLoad + costs.UnmetReserve + costs.UnmetRenewable + costs.RiskPremium;
        check.Equal("parts", result.TotalCost, costs.Investment + costs.Sites + costs.Additions + operation + penalties);
        check.Equal("plan", BusAngleModel.Optimum(problem with { Plan = Purchases(problem, result, result.Plan) }), result.TotalCost);
        if (problem.Horizon is null)
        {
            check.Equal("additions", costs.Additions, (result.Additions ?? []).Sum(addition => addition.AnnualCost));
        }
        else
        {
            check.Equal("years", result.TotalCost, result.Years.Sum(years => years.Weight * years.Cost));
        }
    }

    private static void CheckAnalyses(Check check, GridProblem problem, GridResult result)
    {
        if (problem.Horizon is not null)
        {
            check.Equal("fixed schedule", BusAngleModel.Optimum(problem, isFixedSchedule: true), result.FixedSchedule!.TotalCost);
        }

        if (problem.Range is not { Slack: var slack } || double.IsNaN(result.CostWithoutStorage))
        {
            Assert.Null(result.Range);
            return;
        }

        var limit = result.TotalCost + (slack * (result.CostWithoutStorage - result.TotalCost));
        foreach (var (sign, end) in new[] { (1, result.Range!.Least), (-1, result.Range.Most) })
        {
            // It lies between the extremes of a slightly wider and a slightly narrower limit.
            var (outer, narrower) = (BusAngleModel.Extreme(problem, sign, limit + check.Tolerance), limit - check.Tolerance);
            var inner = narrower > result.TotalCost ? BusAngleModel.Extreme(problem, sign, narrower) : sign * double.PositiveInfinity;
            Assert.True(sign * end.PowerMw >= (sign * outer) - 1e-4 && sign * end.PowerMw <= (sign * inner) + 1e-4, $"Seed {check.Seed}: {end.PowerMw}, {outer}.");
            Assert.InRange(end.TotalCost, result.LowerBound - check.Tolerance, limit);
            Assert.InRange(BusAngleModel.Optimum(problem with { Plan = Purchases(problem, result, end.Plan) })!.Value, double.MinValue, limit + check.Tolerance);
        }
    }

    private static ImmutableArray<Purchase> Purchases(GridProblem problem, GridResult result, ImmutableArray<PlannedBattery> plan)
    {
        var sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage).ToList();
        return [.. plan.Select(battery => new Purchase(
            Math.Max(0, result.Tree.ToList().FindIndex(node => (node.Year, node.Name) == (battery.Year, battery.Node))),
            sites.FindIndex(site => site.Name == battery.Site),
            problem.Storage.Technologies.ToList().FindIndex(technology => technology.Name == battery.Technology),
            battery.PowerMw,
            battery.EnergyMwh))];
    }

    private sealed record Check(int Seed, double Tolerance)
    {
        /// <param name="expected">Null where there is none, which the result has as NaN.</param>
        public void Equal(string what, double? expected, double found) => Assert.True(
            expected is { } known ? Math.Abs(known - found) <= Tolerance : double.IsNaN(found), $"Seed {Seed}, {what}: {expected}, but {found}.");
    }
}
