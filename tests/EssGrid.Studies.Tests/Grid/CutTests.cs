using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>A cut is held against the costs of the <see cref="BusAngleModel"/>, so that neither a high nor a low one passes.</summary>
public sealed class CutTests
{
    [Fact]
    public void A_cut_touches_the_cost_where_it_was_made_and_lies_below_it_everywhere_else()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = RandomGrids.Problem(seed, paths: 1);
            AssertCutsHold(seed % 2 == 0 ? problem : DecompositionTests.AtEveryBus(problem), new(seed, 1));
        }
    }

    [Fact]
    public void So_it_does_with_any_equipment()
    {
        var problems = Enumerable.Range(0, 60).Select(seed => (Seed: seed, Problem: RandomSystems.Problem(seed, paths: 1)));
        foreach (var (seed, problem) in problems.Where(each => BusAngleModel.Optimum(each.Problem with { Plan = [] }) is not null))
        {
            AssertCutsHold(problem, new(seed, 1));
        }
    }

    private static void AssertCutsHold(GridProblem problem, SeededRandom random)
    {
        var model = new GridModel(problem);
        var grid = new PathOperator(model, stage: 0);
        var start = new PathWarmStart();
        var points = Enumerable.Range(0, 8).Select(_ =>
        {
            double[] sizes = [.. Enumerable.Range(0, model.Fleet.Units).Select(_ => random.Next(2) * random.NextDouble(0, 40))];
            grid.Operate(problem.Scenarios.Given[0].Values.AsSpan(), sizes, start, CancellationToken.None);
            var cost = BusAngleModel.Optimum(problem with { Plan = model.Schedule.Purchases(sizes) })!.Value - model.Schedule.CostOf(sizes, ..);
            Assert.Equal(cost, grid.Cost, 1e-7 * Math.Abs(cost));
            return (Sizes: sizes, Cost: cost, Bound: grid.BoundWithoutCapacities, Profits: grid.ProfitsPerMw.ToArray());
        }).ToArray();

        foreach (var (cut, point) in points.SelectMany(_ => points, (cut, point) => (cut, point)))
        {
            var slack = (point.Cost - cut.Bound + cut.Profits.Zip(point.Sizes, (profit, mw) => profit * mw).Sum()) / Math.Abs(point.Cost);
            Assert.InRange(slack, -1e-9, cut == point ? 1e-7 : double.MaxValue);
        }
    }
}
