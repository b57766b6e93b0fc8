using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>The expected values are those of the <see cref="BusAngleModel"/>, an extensive form of the tests' own.</summary>
public sealed class DecompositionTests
{
    [Fact]
    public async Task It_equals_the_extensive_form_with_taps_shifts_islands_and_unequal_probabilities()
    {
        var results = await AgreeAsync(60, seed => RandomGrids.Problem(seed));

        Assert.Contains(results, result => result.Adequacy.UnservedMwh > 0);
        Assert.Contains(results, result => result.Adequacy.UnmetReserveMwh > 0);
        Assert.Contains(results, result => result.Adequacy.CurtailedMwh > 0);
        Assert.Contains(results, result => result.Adequacy.RenewableShortfallMwh > 0);
        Assert.Contains(results, result => !result.Congestion.IsEmpty);
    }

    [Fact]
    public async Task It_equals_the_extensive_form_where_the_renewable_share_binds_exactly()
    {
        var binding = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            // A share just above what the free plan gives the first path leaves it no choice but to meet that share exactly, or to pay.
            var free = RandomGrids.Problem(seed) with { Policy = new(0.15, 0.1, 0), Penalties = new(600, 200, 300) };
            var share = (await free.SolveAsync()).Scenarios[0].Adequacy.RenewableShare + 1e-3;
            var result = await AgreeAsync(free with { Policy = new(0.15, 0.1, share) });
            binding += Math.Abs(result.Scenarios[0].Adequacy.RenewableShare - share) < 1e-9 ? 1 : 0;
        }

        Assert.InRange(binding, 5, 20);
    }

    [Fact]
    public Task It_equals_the_extensive_form_under_risk() =>
        AgreeAsync(20, seed => RandomGrids.Problem(seed, paths: 6) with { Risk = Risk(seed) });

    [Fact]
    public Task It_equals_the_extensive_form_under_risk_when_paths_share_their_cuts() =>
        AgreeAsync(2, seed => RandomGrids.Problem(seed, paths: 100, periods: [new("day", 7)]) with { Risk = Risk(seed) });

    [Fact]
    public Task It_equals_the_extensive_form_in_stages() => AgreeAsync(12, seed => InStages(RandomGrids.Problem(seed, paths: 2)));

    [Fact]
    public Task It_equals_the_extensive_form_with_free_siting() => AgreeAsync(20, seed => AtEveryBus(RandomGrids.Problem(seed, paths: 3)));

    [Fact]
    public Task It_equals_the_extensive_form_with_power_and_energy_sized_apart() =>
        AgreeAsync(20, seed => SizedApart(RandomGrids.Problem(seed), seed));

    [Fact]
    public Task It_equals_the_extensive_form_with_zones_and_periods_of_any_length_and_weight() =>
        AgreeAsync(12, seed => RandomGrids.Problem(
            seed, paths: 3, zones: 2, periods: [new("long", 37, 2), new("hour", 1, 0.5), new("short", 6, 9)]));

    [Fact]
    public Task It_equals_the_extensive_form_with_everything_at_once() => AgreeAsync(6, seed =>
    {
        var zoned = RandomGrids.Problem(seed, paths: 3, zones: 2, periods: [new("a", 4, 2), new("b", 6)]);
        return InStages(SizedApart(AtEveryBus(zoned), seed)) with { Risk = Risk(seed) };
    });

    internal static GridProblem AtEveryBus(GridProblem problem) =>
        problem with { Storage = problem.Storage with { Buses = [.. Enumerable.Range(0, problem.Network.Buses.Length)] } };

    internal static GridProblem SizedApart(GridProblem problem, int seed)
    {
        var flexible = new Technology("flexible", seed % 2 == 0 ? 0.5 : 1, 25)
        {
            AnnualCostPerKwh = 20 + (3 * seed),
            LongestDurationHours = seed % 3 == 0 ? 3.5 : 5,
        };
        return problem with { Storage = problem.Storage with { Technologies = [flexible] } };
    }

    /// <summary>The first technology wears out in the middle of a stage.</summary>
    internal static GridProblem InStages(GridProblem problem)
    {
        return problem with { Horizon = new([Stage(2030, 0.8, 0, 1), Stage(2033, 1, 20, 0.8), Stage(2038, 1.1, 50, 0.6)], 2041, 0.06) };

        PlanningStage Stage(int year, double load, double addedMw, double cost) => new(year, load, addedMw / 2, addedMw,
        [
            .. problem.Storage.Technologies.Select((technology, i) => technology with
            {
                AnnualCostPerKw = cost * technology.AnnualCostPerKw,
                AnnualCostPerKwh = cost * technology.AnnualCostPerKwh,
                LifeYears = i == 0 ? 5 : null,
            }),
        ]);
    }

    private static Risk Risk(int seed) => new(seed % 3 == 0 ? 1 : 0.4, seed % 2 == 0 ? 0.9 : 0.6);

    private static async Task<List<GridResult>> AgreeAsync(int seeds, Func<int, GridProblem> problemOf)
    {
        var results = new List<GridResult>();
        for (var seed = 0; seed < seeds; seed++)
        {
            results.Add(await AgreeAsync(problemOf(seed)));
        }

        Assert.InRange(results.Count(result => !result.Plan.IsEmpty), seeds / 2, seeds);
        return results;
    }

    private static async Task<GridResult> AgreeAsync(GridProblem problem)
    {
        var expected = BusAngleModel.Optimum(problem)!.Value;

        var result = await problem.SolveAsync();

        var costs = result.Costs;
        Assert.Equal(StudyStatus.Optimal, result.Status);
        Assert.Equal(expected, result.TotalCost, 1e-7 * expected);
        Assert.InRange(result.LowerBound, (1 - 1e-7) * expected, (1 + 1e-9) * expected);
        var operation = costs.Generation + costs.Reserve + costs.StorageOperation;
        var penalties = costs.UnservedLoad + costs.UnmetReserve + costs.UnmetRenewable;
        Assert.Equal(result.TotalCost, costs.Investment + operation + penalties + costs.RiskPremium, 1e-10 * expected);
        return result;
    }
}
