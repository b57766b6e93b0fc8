using System.Numerics;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The inverse of a simplex basis: LU factors, updated as Forrest and Tomlin (1972) do. A pivot vacates the leaving column's position
/// and appends one for the entering column, so U stays triangular in the order of the positions. What it stores are vectors that are
/// only half solved, which stay sparse where storage ties all hours together and makes the solved ones dense.
/// A solve meets only the updates that touch it, so a long program takes as many more of them as it is longer.
/// </summary>
internal sealed class BasisInverse
{
    private const int FewestUpdates = 192;
    private const int RowsPerUpdate = 8;
    private const int FactorCostPerEntry = 40;

    /// <summary>For each update, the combination of rows that clears the vacated position's row of U.</summary>
    private readonly UpdateVectors _combinations = new();

    /// <summary>For each update, the column that it appends to U.</summary>
    private readonly UpdateVectors _spikes = new();

    /// <summary>By position; 0 where that is vacant.</summary>
    private double[] _inversePivots = [];
    private int _firstAppended;
    private int _mostPositions;

    public SparseLu Factors { get; } = new();

    public int Updates { get; private set; }

    /// <summary>The positions so far, the vacant ones too.</summary>
    public int Positions => _firstAppended + Updates;

    /// <summary>Whether the updates have by now cost as much as new factors would.</summary>
    public bool IsStale => Positions == _mostPositions || _combinations.Work + _spikes.Work > (long)FactorCostPerEntry * Factors.Count;

    /// <summary>The length that a vector needs.</summary>
    public static int MostPositions(int rows) => SparseVector.WholeWords(rows) + Math.Max(FewestUpdates, rows / RowsPerUpdate);

    public void Factor(SparseMatrix columns, int rows)
    {
        Factors.Factor(columns, rows);
        (_firstAppended, _mostPositions, Updates) = (SparseVector.WholeWords(rows), MostPositions(rows), 0);
        _combinations.Reset(_firstAppended, _mostPositions);
        _spikes.Reset(_firstAppended, _mostPositions);
        Buffers.Reserve(ref _inversePivots, _mostPositions).Fill(1);
    }

    /// <summary>Follows a solve for the leaving row and one for the entering column. Returns the position of that column.</summary>
    public int Replace(int position, double pivot)
    {
        if (position < _firstAppended)
        {
            Factors.Vacate(position);
        }

        _combinations.Link();
        _spikes.Link();
        (_inversePivots[position], _inversePivots[Positions]) = (0, 1 / pivot);
        return _firstAppended + Updates++;
    }

    /// <param name="isEntering">Whether it is the column of the next update. If that is then not made, factor afresh.</param>
    public void Solve(SparseVector vector, bool isEntering = false)
    {
        Factors.SolveLower(vector);
        var (x, inversePivots) = (vector.Values, _inversePivots);
        for (var k = Updates == 0 ? -1 : vector.Next(0); k >= 0; k = vector.Next(k + 1))
        {
            var counts = !(Math.Abs(x[k]) < SparseVector.Negligible);
            if (counts)
            {
                _combinations.AddProducts(k, x[k], vector);
            }

            if (!counts || inversePivots[k] == 0)
            {
                vector.Take(k);
            }
        }

        if (isEntering)
        {
            _spikes.Append(vector);
        }

        for (var k = LastAppended(vector, Positions); k >= 0; k = LastAppended(vector, k))
        {
            if (vector.Take(k) * inversePivots[k] is var value && vector.AddUnlessNegligible(k, value))
            {
                _spikes.Subtract(k, value, vector);
            }
        }

        Factors.SolveUpper(vector);
    }

    /// <param name="isLeaving">Whether it is the unit vector of the next update's position. If that is then not made, factor afresh.</param>
    public void SolveTransposed(SparseVector vector, bool isLeaving = false)
    {
        Factors.SolveUpperTransposed(vector);
        var x = vector.Values;
        for (var k = Updates == 0 ? -1 : vector.Next(0); k >= 0; k = vector.Next(k + 1))
        {
            if (k < _firstAppended || vector.AddUnlessNegligible(k, vector.Take(k) * _inversePivots[k]))
            {
                _spikes.AddProducts(k, -x[k], vector);
            }
        }

        if (isLeaving)
        {
            _combinations.Append(vector);
        }

        for (var k = LastAppended(vector, Positions); k >= 0; k = LastAppended(vector, k))
        {
            _combinations.Subtract(k, -vector.Take(k), vector);
        }

        Factors.SolveLowerTransposed(vector);
    }

    /// <summary>The last appended position before another at which a vector has a value; or -1.</summary>
    private int LastAppended(SparseVector vector, int before)
    {
        var bits = vector.Bits;
        var mask = ulong.MaxValue >> -before;
        for (var word = (before - 1) >> 6; word >= _firstAppended >> 6; word--, mask = ulong.MaxValue)
        {
            if ((bits[word] & mask) != 0)
            {
                return (word << 6) + BitOperations.Log2(bits[word] & mask);
            }
        }

        return -1;
    }
}
