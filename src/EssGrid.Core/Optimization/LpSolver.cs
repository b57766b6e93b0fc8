using Google.OrTools.LinearSolver;

namespace EssGrid.Core.Optimization;

/// <summary>Solves a linear program once.</summary>
public static class LpSolver
{
    /// <summary>By HiGHS, and where that fails by GLOP. The status is never <see cref="LpStatus.Failed"/>.</summary>
    /// <exception cref="InvalidOperationException">Every method failed.</exception>
    public static LpSolution Solve(LinearProgram program, HighsMethod method = HighsMethod.WarmSimplex, CancellationToken cancellation = default)
    {
        using var highs = new HighsSolver(program, method);
        var solution = program.WholeColumns.Count > 0 ? highs.SolveWhole(program.WholeColumns, cancellation) : highs.Solve(cancellation);
        if (solution.Status == LpStatus.Failed && program.WholeColumns.Count == 0)
        {
            solution = SolveByGlop(program, cancellation);
        }

        return solution.Status != LpStatus.Failed
            ? solution
            : throw new InvalidOperationException(
                $"HiGHS (simplex and interior point) and GLOP all failed on a linear program of {program.Rows} rows. "
                + "Look for costs or capacities that differ by more than ten orders of magnitude.");
    }

    /// <summary>By GLOP, through the supported API of OrTools: the fall-back, and the cross-check of the other solvers.</summary>
    public static LpSolution SolveByGlop(LinearProgram program, CancellationToken cancellation = default)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var objective = solver.Objective();
        objective.SetOffset(program.Offset);
        var columns = new Variable[program.Columns];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = solver.MakeNumVar(program.ColumnLower[j], program.ColumnUpper[j], "");
            objective.SetCoefficient(columns[j], program.Costs[j]);
        }

        var rows = Enumerable.Range(0, program.Rows).Select(i => solver.MakeConstraint(program.RowLower[i], program.RowUpper[i])).ToArray();
        foreach (var entry in program.Entries)
        {
            rows[entry.Row].SetCoefficient(columns[entry.Column], entry.Value);
        }

        using var interruption = cancellation.Register(() => solver.InterruptSolve());
        var status = solver.Solve();
        cancellation.ThrowIfCancellationRequested();
        return status switch
        {
            Solver.ResultStatus.OPTIMAL => new(
                LpStatus.Optimal,
                objective.Value(),
                [.. columns.Select(column => column.SolutionValue())],
                [.. rows.Select(row => row.DualValue())],
                [.. columns.Select(column => column.ReducedCost())]),
            Solver.ResultStatus.INFEASIBLE => LpSolution.None(LpStatus.Infeasible),
            Solver.ResultStatus.UNBOUNDED => LpSolution.None(LpStatus.Unbounded),
            _ => LpSolution.None(LpStatus.Failed),
        };
    }
}
