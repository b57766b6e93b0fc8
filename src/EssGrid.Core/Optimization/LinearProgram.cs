namespace EssGrid.Core.Optimization;

/// <summary>Minimise cost·x + offset, with bounds on each column of x and on each row of Ax. A missing bound is an infinity.</summary>
public sealed class LinearProgram
{
    private double[] _costs = [];
    private double[] _columnLower = [];
    private double[] _columnUpper = [];
    private double[] _rowLower = [];
    private double[] _rowUpper = [];
    private MatrixEntry[] _entries = [];
    private int _entryCount;

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    public double Offset { get; set; }

    public ReadOnlySpan<double> Costs => _costs.AsSpan(0, Columns);

    public ReadOnlySpan<double> ColumnLower => _columnLower.AsSpan(0, Columns);

    public ReadOnlySpan<double> ColumnUpper => _columnUpper.AsSpan(0, Columns);

    public ReadOnlySpan<double> RowLower => _rowLower.AsSpan(0, Rows);

    public ReadOnlySpan<double> RowUpper => _rowUpper.AsSpan(0, Rows);

    public ReadOnlySpan<MatrixEntry> Entries => _entries.AsSpan(0, _entryCount);

    /// <summary>The columns that must be whole numbers. Only <see cref="LpSolver.Solve"/> heeds that.</summary>
    internal List<int> WholeColumns { get; } = [];

    public int AddColumn(double cost, double lower = 0, double upper = double.PositiveInfinity)
    {
        if (Columns == _costs.Length)
        {
            Buffers.Grow(ref _costs);
            Buffers.Grow(ref _columnLower);
            Buffers.Grow(ref _columnUpper);
        }

        _costs[Columns] = cost;
        _columnLower[Columns] = lower;
        _columnUpper[Columns] = upper;
        return Columns++;
    }

    public int AddRow(double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        if (Rows == _rowLower.Length)
        {
            Buffers.Grow(ref _rowLower);
            Buffers.Grow(ref _rowUpper);
        }

        _rowLower[Rows] = lower;
        _rowUpper[Rows] = upper;
        return Rows++;
    }

    public int AddRow(double lower, double upper, params ReadOnlySpan<(int Column, double Value)> terms)
    {
        var row = AddRow(lower, upper);
        foreach (var (column, value) in terms)
        {
            Set(row, column, value);
        }

        return row;
    }

    /// <summary>Gives a coefficient of the matrix, which may be given once only.</summary>
    public void Set(int row, int column, double value)
    {
        if (value == 0)
        {
            return;
        }

        if (_entryCount == _entries.Length)
        {
            Buffers.Grow(ref _entries);
        }

        _entries[_entryCount++] = new(row, column, value);
    }

    /// <summary>Empties the program and keeps its memory.</summary>
    public void Clear()
    {
        (Columns, Rows, _entryCount, Offset) = (0, 0, 0, 0);
        WholeColumns.Clear();
    }

    /// <summary>
    /// A lower bound on the optimum from any multipliers of the rows, by weak duality.
    /// It holds whatever the accuracy of the solver that found them.
    /// </summary>
    public double DualBound(ReadOnlySpan<double> rowDuals)
    {
        var reducedCosts = Costs.ToArray();
        foreach (var entry in Entries)
        {
            reducedCosts[entry.Column] -= rowDuals[entry.Row] * entry.Value;
        }

        return Offset + Least(rowDuals, RowLower, RowUpper) + Least(reducedCosts, ColumnLower, ColumnUpper);
    }

    private static double Least(ReadOnlySpan<double> prices, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var sum = 0.0;
        for (var i = 0; i < lower.Length; i++)
        {
            sum += prices[i] == 0 ? 0 : prices[i] * (prices[i] > 0 ? lower[i] : upper[i]);
        }

        return sum;
    }
}

public readonly record struct MatrixEntry(int Row, int Column, double Value);

public enum LpStatus
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>The solver gave up. Its numbers mean nothing.</summary>
    Failed,
}

/// <param name="RowDuals">The change in the objective for one more unit of each row's active bound.</param>
/// <param name="ReducedCosts">The same for each column's active bound.</param>
public sealed record LpSolution(LpStatus Status, double Objective, double[] Values, double[] RowDuals, double[] ReducedCosts)
{
    internal static LpSolution None(LpStatus status) => new(status, double.NaN, [], [], []);
}
