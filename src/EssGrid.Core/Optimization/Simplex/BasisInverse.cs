namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The inverse of a simplex basis: LU factors, updated as Forrest and Tomlin (1972) do. A pivot vacates the leaving column's position
/// and appends one for the entering column, so U stays triangular in the order of the positions. What it stores are vectors that are
/// only half solved, which stay sparse where storage ties all hours together and makes the solved ones dense.
/// </summary>
internal sealed class BasisInverse
{
    private const int MostUpdates = 192;
    private const int FactorCostPerEntry = 40;

    /// <summary>For each update, the combination of rows that clears the vacated position's row of U.</summary>
    private readonly SparseMatrix _combinations = new();

    /// <summary>For each update, the column that it appends to U.</summary>
    private readonly SparseMatrix _spikes = new();
    private readonly int[] _vacated = new int[MostUpdates];
    private readonly double[] _inversePivots = new double[MostUpdates];
    private int _firstAppended;
    private long _updateWork;

    public SparseLu Factors { get; } = new();

    public int Updates { get; private set; }

    /// <summary>The positions so far, the vacant ones too.</summary>
    public int Positions => _firstAppended + Updates;

    /// <summary>Whether the updates have by now cost as much as new factors would.</summary>
    public bool IsStale => Updates == MostUpdates || _updateWork > (long)FactorCostPerEntry * Factors.Count;

    /// <summary>The length that a vector needs.</summary>
    public static int MostPositions(int rows) => SparseVector.WholeWords(rows) + MostUpdates;

    public void Factor(SparseMatrix columns, int rows)
    {
        Factors.Factor(columns, rows);
        _combinations.Clear();
        _spikes.Clear();
        (_firstAppended, Updates, _updateWork) = (SparseVector.WholeWords(rows), 0, 0);
    }

    /// <summary>Follows a solve for the leaving row and one for the entering column. Returns the position of that column.</summary>
    public int Replace(int position, double pivot)
    {
        if (position < _firstAppended)
        {
            Factors.Vacate(position);
        }
        else
        {
            _inversePivots[position - _firstAppended] = 0;
        }

        (_vacated[Updates], _inversePivots[Updates]) = (position, 1 / pivot);
        _updateWork += _combinations.Count + _spikes.Count;
        return _firstAppended + Updates++;
    }

    /// <param name="isEntering">Whether it is the column of the next update. If that is then not made, factor afresh.</param>
    public void Solve(SparseVector vector, bool isEntering = false)
    {
        Factors.SolveLower(vector);
        var x = vector.Values;
        for (var update = 0; update < Updates; update++)
        {
            var sum = _combinations.Dot(update, x);
            vector.Take(_vacated[update]);
            vector.AddUnlessNegligible(_firstAppended + update, sum);
        }

        if (isEntering)
        {
            vector.AppendTo(_spikes);
        }

        for (var update = Updates - 1; update >= 0; update--)
        {
            var value = vector.Take(_firstAppended + update) * _inversePivots[update];
            if (vector.AddUnlessNegligible(_firstAppended + update, value))
            {
                vector.Subtract(value, _spikes, update);
            }
        }

        Factors.SolveUpper(vector);
    }

    /// <param name="isLeaving">Whether it is the unit vector of the next update's position. If that is then not made, factor afresh.</param>
    public void SolveTransposed(SparseVector vector, bool isLeaving = false)
    {
        Factors.SolveUpperTransposed(vector);
        var x = vector.Values;
        for (var update = 0; update < Updates; update++)
        {
            var rest = vector.Take(_firstAppended + update) - _spikes.Dot(update, x);
            vector.AddUnlessNegligible(_firstAppended + update, rest * _inversePivots[update]);
        }

        if (isLeaving)
        {
            vector.AppendTo(_combinations);
        }

        for (var update = Updates - 1; update >= 0; update--)
        {
            if (vector.Take(_firstAppended + update) is not 0 and var value)
            {
                vector.Subtract(-value, _combinations, update);
            }
        }

        Factors.SolveLowerTransposed(vector);
    }
}
