using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Where risk, stages or a given plan add nothing, the plain study must come back.</summary>
public sealed class LimitingCaseTests
{
    public static TheoryData<int> Seeds => [0, 1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_risk_weight_of_0_gives_the_risk_neutral_plan(int seed)
    {
        var problem = RandomGrids.Problem(seed);

        var (plain, neutral) = (await problem.SolveAsync(), await (problem with { Risk = new(0, 0.8) }).SolveAsync());

        Assert.Equal<PlannedBattery>(plain.Plan, neutral.Plan);
        Assert.Equal((plain.TotalCost, 0), (neutral.TotalCost, neutral.Costs.RiskPremium));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task One_stage_is_the_plain_study(int seed)
    {
        var problem = RandomGrids.Problem(seed);

        var (plain, staged) = (await problem.SolveAsync(), await Unchanging(problem, 2030, 2030).SolveAsync());

        Assert.Equal(plain.Plan.Select(battery => battery with { Year = 2030, LastYear = 2030 }), staged.Plan);
        Assert.Equal(plain.Costs, staged.Costs);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task With_no_growth_constant_costs_and_no_life_ending_each_year_costs_what_the_plain_study_does(int seed)
    {
        var problem = RandomGrids.Problem(seed);

        var (plain, staged) = (await problem.SolveAsync(), await Unchanging(problem, 2039, 2030, 2033, 2037).SolveAsync());

        Assert.Equal(3, staged.Years.Length);
        Assert.All(staged.Years, years => Assert.Equal(1, years.Cost / plain.TotalCost, 1e-6));
        Assert.Equal(Enumerable.Range(0, 10).Sum(year => Math.Pow(1.07, -year)), staged.TotalCost / plain.TotalCost, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_marginal_value_lies_between_what_a_little_more_saves_and_a_little_less_costs(int seed)
    {
        const double StepMw = 0.01;
        var problem = DecompositionTests.InStages(DecompositionTests.AtEveryBus(RandomGrids.Problem(seed, paths: 3)));
        problem = problem with { Risk = seed % 2 == 0 ? new(0.5, 0.6) : null };
        Task<GridResult> PriceAsync(double mw) => (problem with { Plan = [new(1, 0, 0, mw, mw)] }).SolveAsync();

        var (less, plan, more) = (await PriceAsync(3 - StepMw), await PriceAsync(3), await PriceAsync(3 + StepMw));

        var value = Assert.Single(plan.MarginalValues, value => value.BuiltMw > 0);
        var (lowest, highest) = ((plan.TotalCost - more.TotalCost) / StepMw, (less.TotalCost - plan.TotalCost) / StepMw);
        var tolerance = 1e-9 * plan.TotalCost / StepMw;
        Assert.InRange(value.ValuePerMw - value.CostPerMw, lowest - tolerance, highest + tolerance);
        Assert.Equal(3 * problem.Network.Buses.Length * 2, plan.MarginalValues.Length);
    }

    private static GridProblem Unchanging(GridProblem problem, int lastYear, params int[] years)
    {
        var stages = years.Select(year => new PlanningStage(year, 1, 0, 0, problem.Storage.Technologies));
        return problem with { Horizon = new([.. stages], lastYear, 0.07) };
    }
}
