using System.Runtime.InteropServices;

namespace EssGrid.Core.Optimization;

public enum HighsMethod
{
    /// <summary>Dual simplex with no presolve, so that each solve starts from the last one's basis.</summary>
    WarmSimplex,

    InteriorPoint,
}

/// <summary>A linear program held by HiGHS, on one thread, to be changed and solved again.</summary>
public sealed unsafe class HighsSolver : IDisposable
{
    private const int ByColumns = 1;
    private const int Minimise = 1;
    private const int SimplexInterrupt = 1;
    private const int InteriorPointInterrupt = 2;
    private const int BranchingInterrupt = 6;
    private const int Continuous = 0;
    private const int Whole = 1;

    private readonly int _columns;
    private readonly int _rows;
    private readonly HighsMethod _method;
    private nint _highs = HighsNative.Create();

    public HighsSolver(LinearProgram program, HighsMethod method = HighsMethod.WarmSimplex)
    {
        (_columns, _rows, _method) = (program.Columns, program.Rows, method);
        Check(HighsNative.SetOption(_highs, "output_flag", false));
        Check(HighsNative.SetOption(_highs, "threads", 1));
        var matrix = new SparseMatrix();
        matrix.SetToColumnsOf(program);
        Check(HighsNative.PassLp(
            _highs, _columns, _rows, matrix.Count, ByColumns, Minimise, program.Offset,
            program.Costs, program.ColumnLower, program.ColumnUpper, program.RowLower, program.RowUpper,
            matrix.Starts, matrix.Indices, matrix.Values));
        Use(method);
    }

    public void SetColumnBounds(int first, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(HighsNative.ChangeColumnBounds(_highs, first, first + lower.Length - 1, lower, upper[..lower.Length]));

    public void SetRowBounds(int first, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(HighsNative.ChangeRowBounds(_highs, first, first + lower.Length - 1, lower, upper[..lower.Length]));

    public void SetCosts(int first, ReadOnlySpan<double> costs) =>
        Check(HighsNative.ChangeCosts(_highs, first, first + costs.Length - 1, costs));

    /// <summary>Solves the program as it now stands. A solve that fails is tried again, cold, by the other method.</summary>
    public LpSolution Solve(CancellationToken cancellation = default)
    {
        var status = Run(cancellation);
        if (status == LpStatus.Failed)
        {
            Check(HighsNative.ClearSolver(_highs));
            Use(_method == HighsMethod.WarmSimplex ? HighsMethod.InteriorPoint : HighsMethod.WarmSimplex);
            status = Run(cancellation);
            Use(_method);
        }

        if (status != LpStatus.Optimal)
        {
            return LpSolution.None(status);
        }

        var objective = HighsNative.GetObjectiveValue(_highs);
        var solution = new LpSolution(status, objective, new double[_columns], new double[_rows], new double[_columns]);
        Check(HighsNative.GetSolution(_highs, solution.Values, solution.ReducedCosts, new double[_rows], solution.RowDuals));
        return solution;
    }

    /// <summary>
    /// Solves with some columns whole. HiGHS takes a millionth for a whole number, which a large coefficient makes a real amount. So they
    /// are then fixed at their nearest, and the rest is solved again.
    /// </summary>
    internal LpSolution SolveWhole(List<int> columns, CancellationToken cancellation)
    {
        columns.ForEach(column => Check(HighsNative.ChangeIntegrality(_highs, column, Whole)));
        Check(HighsNative.SetOption(_highs, "solver", "choose"));
        Check(HighsNative.SetOption(_highs, "mip_rel_gap", 1e-9));
        if (Run(cancellation) is not LpStatus.Optimal and var status)
        {
            return LpSolution.None(status);
        }

        var values = new double[_columns];
        Check(HighsNative.GetSolution(_highs, values, new double[_columns], new double[_rows], new double[_rows]));
        foreach (var column in columns)
        {
            Check(HighsNative.ChangeIntegrality(_highs, column, Continuous));
            SetColumnBounds(column, [Math.Round(values[column])], [Math.Round(values[column])]);
        }

        Use(_method);
        return Solve(cancellation);
    }

    public void Dispose()
    {
        HighsNative.Destroy(_highs);
        _highs = 0;
    }

    [UnmanagedCallersOnly]
    private static void Interrupt(int type, byte* message, void* progress, int* interrupt, nint cancellation) =>
        *interrupt = ((CancellationToken)GCHandle.FromIntPtr(cancellation).Target!).IsCancellationRequested ? 1 : 0;

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS refused the linear program or a change to it.");
        }
    }

    private void Use(HighsMethod method)
    {
        Check(HighsNative.SetOption(_highs, "solver", method == HighsMethod.WarmSimplex ? "simplex" : "ipm"));
        Check(HighsNative.SetOption(_highs, "presolve", method == HighsMethod.WarmSimplex ? "off" : "on"));
    }

    private LpStatus Run(CancellationToken cancellation)
    {
        var handle = GCHandle.Alloc(cancellation);
        try
        {
            Check(HighsNative.SetCallback(_highs, &Interrupt, GCHandle.ToIntPtr(handle)));
            Check(HighsNative.StartCallback(_highs, SimplexInterrupt));
            Check(HighsNative.StartCallback(_highs, InteriorPointInterrupt));
            Check(HighsNative.StartCallback(_highs, BranchingInterrupt));
            var failed = HighsNative.Run(_highs) < 0;
            cancellation.ThrowIfCancellationRequested();
            return failed ? LpStatus.Failed : HighsNative.GetModelStatus(_highs) switch
            {
                7 => LpStatus.Optimal,
                8 => LpStatus.Infeasible,
                10 => LpStatus.Unbounded,
                _ => LpStatus.Failed,
            };
        }
        finally
        {
            handle.Free();
        }
    }
}
