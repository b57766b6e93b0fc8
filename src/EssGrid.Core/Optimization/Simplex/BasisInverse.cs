namespace EssGrid.Core.Optimization.Simplex;

/// <summary>The inverse of a simplex basis: LU factors, and a product-form update for each pivot since.</summary>
internal sealed class BasisInverse
{
    private const int MostUpdates = 300;
    private const int FactorCostPerEntry = 80;

    private readonly SparseMatrix _etas = new();
    private readonly (int Position, double InversePivot)[] _pivots = new (int, double)[MostUpdates];
    private long _updateWork;

    public SparseLu Factors { get; } = new();

    public int Updates => _etas.Lines;

    /// <summary>Whether the updates have by now cost as much as new factors would.</summary>
    public bool IsStale => Updates == MostUpdates || _updateWork > (long)FactorCostPerEntry * Factors.Count;

    public void Factor(SparseMatrix columns, int rows)
    {
        Factors.Factor(columns, rows);
        _etas.Clear();
        _updateWork = 0;
    }

    /// <param name="column">The entering column, already solved for.</param>
    public void Replace(int position, SparseVector column)
    {
        var values = column.Values;
        _pivots[Updates] = (position, 1 / values[position]);
        foreach (var index in column)
        {
            if (index != position && values[index] != 0)
            {
                _etas.Add(index, values[index]);
            }
        }

        _etas.EndLine();
        _updateWork += _etas.Count;
    }

    public void Solve(SparseVector vector)
    {
        Factors.Solve(vector);
        var x = vector.Values;
        for (var update = 0; update < _etas.Lines; update++)
        {
            var (position, inversePivot) = _pivots[update];
            if (Math.Abs(x[position]) < 1e-14)
            {
                x[position] = 0;
                continue;
            }

            vector.Subtract(x[position] *= inversePivot, _etas, update);
        }
    }

    public void SolveTransposed(SparseVector vector)
    {
        var x = vector.Values;
        for (var update = _etas.Lines - 1; update >= 0; update--)
        {
            var (position, inversePivot) = _pivots[update];
            var sum = x[position] - _etas.Dot(update, x);
            x[position] = 0;
            if (Math.Abs(sum) >= 1e-14)
            {
                vector.Add(position, sum * inversePivot);
            }
        }

        Factors.SolveTransposed(vector);
    }
}
