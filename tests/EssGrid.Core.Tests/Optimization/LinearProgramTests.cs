using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Optimization;

public sealed class LinearProgramTests
{
    /// <summary>Hillier and Lieberman's Wyndor Glass problem: 36 at (2, 6), with shadow prices 0, 1.5 and 1.</summary>
    [Theory]
    [InlineData(HighsMethod.WarmSimplex)]
    [InlineData(HighsMethod.InteriorPoint)]
    public void Highs_gives_the_textbook_optimum_and_its_duals(HighsMethod method)
    {
        var solution = LpSolver.Solve(Wyndor(), method);

        Assert.Equal(-36, solution.Objective, 1e-8);
        Assert.Equal([2, 6], solution.Values.Select(value => Math.Round(value, 6)));
        Assert.Equal([0, -1.5, -1], solution.RowDuals.Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public void Highs_follows_changes_to_bounds_and_costs()
    {
        using var highs = new HighsSolver(Wyndor());
        highs.Solve();

        highs.SetRowBounds(1, [0], [6]);
        Assert.Equal(-27, highs.Solve().Objective, 1e-8);
        highs.SetColumnBounds(0, [0], [1]);
        Assert.Equal(-18, highs.Solve().Objective, 1e-8);
        highs.SetCosts(1, [1]);
        Assert.Equal(-3, highs.Solve().Objective, 1e-8);
        highs.SetColumnBounds(0, [5], [6]);
        Assert.Equal(LpStatus.Infeasible, highs.Solve().Status);
    }

    [Fact]
    public void A_cancelled_solve_gives_no_number() =>
        Assert.Throws<OperationCanceledException>(() => LpSolver.Solve(Wyndor(), cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void The_warm_simplex_equals_glop_from_any_basis_while_the_program_changes_shape()
    {
        var (warm, basis, feasible) = (new WarmProgram(), new Basis(), 0);
        basis.Reset(200);
        for (var seed = 0; seed < 600; seed++)
        {
            WriteRandomProgram(warm, new SeededRandom(seed));
            var expected = LpSolver.SolveByGlop(warm.Program);

            Assert.Equal(expected.Status, warm.TrySolve(basis, 1e-8, CancellationToken.None));
            if (expected.Status == LpStatus.Optimal)
            {
                feasible++;
                Assert.Equal(expected.Objective, System.Numerics.Tensors.TensorPrimitives.Dot(warm.Program.Costs, warm.Values), 1e-5);
                Assert.Equal(expected.Objective, warm.Program.DualBound(warm.RowDuals), 1e-5);
            }
        }

        Assert.InRange(feasible, 200, 590);
    }

    [Fact]
    public void A_packed_basis_unpacks_to_itself()
    {
        var random = new SeededRandom(1);
        var statuses = Enumerable.Range(0, 9000).Select(_ => (BasisStatus)(random.Next(60) == 0 ? random.Next(4) : 0)).ToArray();
        var (basis, copy) = (new Basis(), new Basis());
        basis.Reset(statuses.Length);
        foreach (var (key, status) in statuses.Index())
        {
            basis[key] = status;
        }

        copy.Unpack(statuses.Length, basis.Pack(null));

        Assert.Equal(statuses, Enumerable.Range(0, statuses.Length).Select(key => copy[key]));
        Assert.All(Enumerable.Range(0, 8900), key => Assert.Equal(
            !statuses.Skip(key).Take(1 + (key % 70)).Any(status => status != BasisStatus.Absent), copy.AllAbsent(key, 1 + (key % 70))));
    }

    private static LinearProgram Wyndor()
    {
        var program = new LinearProgram();
        var (doors, windows) = (program.AddColumn(-3), program.AddColumn(-5));
        program.AddRow(double.NegativeInfinity, 4, (doors, 1));
        program.AddRow(double.NegativeInfinity, 12, (windows, 2));
        program.AddRow(double.NegativeInfinity, 18, (doors, 3), (windows, 2));
        return program;
    }

    /// <summary>Small whole numbers make it degenerate; one program in five has rows that may contradict each other.</summary>
    private static void WriteRandomProgram(WarmProgram warm, SeededRandom random)
    {
        warm.Clear();
        var point = Enumerable.Range(0, random.Next(1, 60)).Select(_ => random.Next(-2, 5)).ToArray();
        foreach (var (j, value) in point.Index())
        {
            warm.AddColumn(j, random.Next(-3, 4), value - random.Next(3), value + random.Next(4));
        }

        var (density, noise) = (random.NextDouble(0.05, 0.6), random.Next(5) == 0 ? 12 : 0);
        for (var i = random.Next(50); i >= 0; i--)
        {
            var row = point.Select(_ => random.NextDouble() < density ? random.Next(-3, 4) : 0).ToArray();
            var activity = row.Zip(point, (a, x) => a * x).Sum() + random.Next(noise);
            var index = warm.AddRow(100 + i, activity - random.Next(3), activity + (random.Next(2) * random.Next(9)));
            foreach (var (j, value) in row.Index())
            {
                warm.Program.Set(index, j, value);
            }
        }
    }
}
