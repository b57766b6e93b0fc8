using System.Numerics;
using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The dual simplex method with Devex pricing, for small, sparse, well-scaled programs that are solved again and again (Koberstein 2005).
/// Every bound must be finite: any basis is then made dual feasible by moving variables to their other bound, and no first phase is needed.
/// Variables are the columns, then a slack for each row, with Ax + s = 0.
/// </summary>
internal sealed class DualSimplex
{
    private const double PrimalTolerance = 1e-7;
    private const double DualTolerance = 1e-8;

    private readonly SparseMatrix _byColumns = new();
    private readonly SparseMatrix _byRows = new();
    private readonly SparseMatrix _basicColumns = new();
    private readonly BasisInverse _inverse = new();
    private readonly RatioTest _ratioTest = new();
    private readonly Variables _variables = new();
    private readonly SparseVector _work = new();
    private Position[] _positions = [];
    private double[] _costs = [];
    private double[] _values = [];
    private double[] _duals = [];
    private int[] _basic = [];
    private ulong[] _infeasible = [];

    /// <summary>For each word of <see cref="_infeasible"/>, a merit that none of its positions exceeds.</summary>
    private double[] _merits = [];
    private bool _hasRows;
    private int _columns;
    private int _rows;

    public long Pivots { get; private set; }

    public ReadOnlySpan<double> Values => _values.AsSpan(0, _columns);

    public ReadOnlySpan<double> RowDuals => _duals.AsSpan(0, _rows);

    /// <param name="keys">The key in <paramref name="basis"/> of each column, then of each row.</param>
    /// <param name="basis">The start, which may be incomplete or singular; receives the final basis.</param>
    /// <param name="tieBreak">The most that is added to a cost to break ties. The duals are those of the true costs.</param>
    public LpStatus Solve(LinearProgram program, ReadOnlySpan<int> keys, Basis basis, double tieBreak, CancellationToken cancellation)
    {
        Load(program, keys, basis, tieBreak);
        var status = Iterate(cancellation);
        if (status != LpStatus.Optimal)
        {
            return status;
        }

        Store(keys, basis);
        ComputeDuals(program.Costs);
        return SatisfiesRows() ? status : LpStatus.Failed;
    }

    private void Load(LinearProgram program, ReadOnlySpan<int> keys, Basis basis, double tieBreak)
    {
        (_columns, _rows, _hasRows) = (program.Columns, program.Rows, false);
        _byColumns.SetToColumnsOf(program);
        _variables.Reset(_columns + _rows);
        var costs = Buffers.Zeroed(ref _costs, _variables.Count);
        Buffers.Reserve(ref _values, _variables.Count);
        Buffers.Reserve(ref _basic, _variables.Count);
        Buffers.Reserve(ref _positions, BasisInverse.MostPositions(_rows));
        Buffers.Reserve(ref _duals, _rows);
        _work.Reset(BasisInverse.MostPositions(_rows));
        program.ColumnLower.CopyTo(_variables.Lower);
        program.ColumnUpper.CopyTo(_variables.Upper);
        var trueCosts = program.Costs;
        for (var j = 0; j < trueCosts.Length; j++)
        {
            // Keyed, so that the last basis is still the optimal one wherever nothing has changed.
            var hash = (uint)keys[j] * 0x9E3779B1;
            hash = (hash ^ (hash >> 15)) * 0x85EBCA6B;
            costs[j] = trueCosts[j] + (tieBreak * (0.5 + ((int)(hash >> 8) * (0.5 / (1 << 24)))));
            _variables.Become(j, (BasisStatus)Math.Max((int)basis[keys[j]], (int)BasisStatus.AtLower));
        }

        for (int row = 0, j = _columns; row < _rows; row++, j++)
        {
            _byColumns.Add(row, 1);
            _byColumns.EndLine();
            (_variables.Lower[j], _variables.Upper[j]) = (-program.RowUpper[row], -program.RowLower[row]);
            _variables.Become(j, basis[keys[j]] is not BasisStatus.Absent and var status ? status : BasisStatus.Basic);
        }
    }

    private void Store(ReadOnlySpan<int> keys, Basis basis)
    {
        var statuses = _variables.Statuses;
        for (var j = 0; j < keys.Length; j++)
        {
            if (basis[keys[j]] != statuses[j])
            {
                basis[keys[j]] = statuses[j];
            }
        }

        foreach (ref readonly var position in _positions.AsSpan(0, _inverse.Positions))
        {
            if (position.Variable >= 0)
            {
                _values[position.Variable] = double.MinNative(double.MaxNative(position.Value, position.Lower), position.Upper);
            }
        }
    }

    /// <summary>Checks the answer against the matrix itself, which the factors may have drifted from.</summary>
    private bool SatisfiesRows()
    {
        AddColumns(_values.AsSpan(0, _variables.Count), 1);
        var satisfied = true;
        foreach (var residual in _work.Values.AsSpan(0, _rows))
        {
            satisfied &= Math.Abs(residual) <= 100 * PrimalTolerance;
        }

        return satisfied;
    }

    private LpStatus Iterate(CancellationToken cancellation)
    {
        Rebuild();
        for (var budget = 1000 + (5 * _variables.Count); budget > 0; budget--)
        {
            var leaving = ChooseLeaving();
            if (leaving < 0 && _inverse.Updates > 0)
            {
                ComputeValues();
                leaving = ChooseLeaving();
            }

            if (leaving < 0)
            {
                return LpStatus.Optimal;
            }

            var status = Pivot(leaving);
            if (status != LpStatus.Optimal && _inverse.Updates == 0)
            {
                return status;
            }

            if (status != LpStatus.Optimal || _inverse.IsStale)
            {
                cancellation.ThrowIfCancellationRequested();
                Rebuild();
            }
        }

        return LpStatus.Failed;
    }

    /// <summary>Factors the basis afresh, with slacks in place of what it lacks, and recomputes all that follows from it.</summary>
    private void Rebuild()
    {
        var (statuses, basic, count) = (_variables.Statuses, _basic, 0);
        for (var j = _variables.Count - 1; j >= 0; j--)
        {
            basic[count] = j;
            count += statuses[j] == BasisStatus.Basic ? 1 : 0;
        }

        _basicColumns.SetToLinesOf(_byColumns, basic.AsSpan(0, count));
        _inverse.Factor(_basicColumns, _rows);
        var (columnAt, rowAt) = (_inverse.Factors.ColumnAt, _inverse.Factors.RowAt);
        var isWhole = count == _rows && (_rows == 0 || columnAt[_rows - 1] >= 0);
        foreach (var j in basic.AsSpan(0, isWhole ? 0 : count))
        {
            _variables.Become(j, BasisStatus.AtLower);
        }

        for (var k = 0; k < _rows; k++)
        {
            var j = columnAt[k] >= 0 ? basic[columnAt[k]] : _columns + rowAt[k];
            Enter(k, j, 0, 1);
        }

        _positions.AsSpan(_rows.._inverse.Positions).Fill(Position.Vacant);
        ComputeDuals(_costs);
        ComputeReducedCosts();
        ComputeValues();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int position, int j, double value, double weight)
    {
        (_variables.Statuses[j], _variables.Directions[j]) = (BasisStatus.Basic, 0);
        var (lower, upper) = (_variables.Lower[j], _variables.Upper[j]);
        _positions[position] = new() { Variable = j, Lower = lower, Upper = upper, Value = value, Weight = weight };
    }

    private void ComputeDuals(ReadOnlySpan<double> costs)
    {
        var (x, rowAt) = (_work.Values, _inverse.Factors.RowAt);
        for (var k = 0; k < _inverse.Positions; k++)
        {
            x[k] = (uint)_positions[k].Variable < _columns ? costs[_positions[k].Variable] : 0;
        }

        _work.MarkNonZeros(_inverse.Positions);
        _inverse.SolveTransposed(_work);
        for (var k = 0; k < _rows; k++)
        {
            _duals[rowAt[k]] = x[k];
        }

        _work.Reset(BasisInverse.MostPositions(_rows));
    }

    /// <summary>Also puts each variable at the bound that its reduced cost asks for.</summary>
    private void ComputeReducedCosts()
    {
        var (reducedCosts, directions) = (_variables.ReducedCosts, _variables.Directions);
        for (var j = 0; j < _variables.Count; j++)
        {
            reducedCosts[j] = _costs[j] - _byColumns.Dot(j, _duals);
            if (reducedCosts[j] * directions[j] < -DualTolerance)
            {
                _variables.Flip(j);
            }
        }
    }

    /// <summary>Leaves the values of the variables that are not basic in their array, and those of the basic ones in their positions.</summary>
    private void ComputeValues()
    {
        var values = _values.AsSpan(0, _variables.Count);
        var (statuses, lower, upper) = (_variables.Statuses, _variables.Lower, _variables.Upper);
        ReadOnlySpan<double> atLower = [0, 1, 0, 0], atUpper = [0, 0, 1, 0];
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = (atLower[(int)statuses[j] & 3] * lower[j]) + (atUpper[(int)statuses[j] & 3] * upper[j]);
        }

        AddColumns(values, -1);
        _inverse.Solve(_work);
        var infeasible = Buffers.Zeroed(ref _infeasible, _work.Bits.Length);
        Buffers.Reserve(ref _merits, infeasible.Length).Fill(double.MaxValue);
        var x = _work.Values;
        for (var k = 0; k < _inverse.Positions; k++)
        {
            ref var position = ref _positions[k];
            position.Value = x[k];
            infeasible[k >> 6] |= position.Excess > PrimalTolerance ? 1UL << k : 0;
        }

        _work.Reset(BasisInverse.MostPositions(_rows));
    }

    /// <summary>Fills the empty work vector with a combination of all the columns.</summary>
    private void AddColumns(ReadOnlySpan<double> multiples, double sign)
    {
        var (starts, indices, values) = (_byColumns.Starts, _byColumns.Indices, _byColumns.Values);
        var (x, positionOfRow) = (_work.Values, _inverse.Factors.PositionOfRow);
        for (var j = 0; j < multiples.Length; j++)
        {
            if (multiples[j] != 0)
            {
                var multiple = sign * multiples[j];
                for (int at = starts[j], end = starts[j + 1]; at < end; at++)
                {
                    x[positionOfRow[indices[at]]] += multiple * values[at];
                }
            }
        }

        _work.MarkNonZeros(_rows);
    }

    /// <summary>The position that is most infeasible for its weight; or -1.</summary>
    private int ChooseLeaving()
    {
        var (best, bestMerit, positions) = (-1, 0.0, _positions);
        var merits = _merits.AsSpan(0, _work.Bits.Length);
        for (var word = 0; word < merits.Length; word++)
        {
            if (merits[word] > bestMerit)
            {
                merits[word] = 0;
                for (var left = _infeasible[word]; left != 0; left &= left - 1)
                {
                    var k = (word << 6) + BitOperations.TrailingZeroCount(left);
                    var merit = positions[k].Excess * positions[k].Excess / positions[k].Weight;
                    merits[word] = double.MaxNative(merits[word], merit);
                    (best, bestMerit) = merit > bestMerit ? (k, merit) : (best, bestMerit);
                }
            }
        }

        return best;
    }

    /// <summary>One change of basis. Any status but optimal means that it was not made.</summary>
    private LpStatus Pivot(int leaving)
    {
        ref var position = ref _positions[leaving];
        var tooHigh = position.Value > position.Upper;
        ComputePivotRow(leaving);
        _ratioTest.Begin(position.Excess - (PrimalTolerance / 2));
        _variables.OfferTo(_ratioTest, tooHigh ? 1 : -1);
        var entering = _ratioTest.Choose();
        if (entering < 0)
        {
            _variables.TakeDualStep(0);
            return LpStatus.Infeasible;
        }

        ref var reducedCost = ref _variables.ReducedCosts[entering];
        if (reducedCost * _variables.Directions[entering] < 0)
        {
            (_costs[entering], reducedCost) = (_costs[entering] - reducedCost, 0);
        }

        var rowPivot = _variables.PivotRow[entering];
        var dualStep = reducedCost / rowPivot;
        _variables.TakeDualStep(dualStep);
        FlipBounds();
        AddColumn(entering, 1);
        _inverse.Solve(_work, isEntering: true);
        var pivot = _work.Values[leaving];
        if (!(Math.Abs(pivot - rowPivot) <= 1e-6 * Math.Abs(pivot)))
        {
            _work.Clear();
            return LpStatus.Failed;
        }

        var step = (position.Value - (tooHigh ? position.Upper : position.Lower)) / pivot;
        var weight = position.Weight / (pivot * pivot);
        Move(step, weight);
        _variables.Become(position.Variable, tooHigh ? BasisStatus.AtUpper : BasisStatus.AtLower);
        _variables.ReducedCosts[position.Variable] = -dualStep;
        position = Position.Vacant;
        _infeasible[leaving >> 6] &= ~(1UL << leaving);
        var taken = _inverse.Replace(leaving, pivot);
        Enter(taken, entering, _variables.Bound(entering) + step, Math.Max(1, weight));
        _infeasible[taken >> 6] |= _positions[taken].Excess > PrimalTolerance ? 1UL << taken : 0;
        _merits[taken >> 6] = double.MaxValue;
        Pivots++;
        return LpStatus.Optimal;
    }

    private void ComputePivotRow(int leaving)
    {
        // Many solves need no pivot, and so no copy by rows.
        if (!_hasRows)
        {
            _byRows.SetToTransposeOf(_byColumns, _rows);
            _hasRows = true;
        }

        _work.Add(leaving, 1);
        _inverse.SolveTransposed(_work, isLeaving: true);
        var (starts, rowAt, x) = (_byRows.Starts, _inverse.Factors.RowAt, _work.Values);
        foreach (var k in _work)
        {
            var (first, count) = (starts[rowAt[k]], starts[rowAt[k] + 1] - starts[rowAt[k]]);
            _variables.AddToPivotRow(x[k], _byRows.Indices.AsSpan(first, count), _byRows.Values.AsSpan(first, count));
            x[k] = 0;
        }

        _work.Bits.Clear();
    }

    private void FlipBounds()
    {
        if (_ratioTest.Flips.IsEmpty)
        {
            return;
        }

        foreach (var flip in _ratioTest.Flips)
        {
            var j = flip.Variable;
            AddColumn(j, _variables.Directions[j] * (_variables.Upper[j] - _variables.Lower[j]));
            _variables.Flip(j);
        }

        _inverse.Solve(_work);
        Move(1, 0);
    }

    /// <summary>
    /// Takes a multiple of the work vector from the basic values, notes which are infeasible, raises their Devex weights, and clears it.
    /// </summary>
    private void Move(double step, double weight)
    {
        var (x, positions) = (_work.Values, _positions);
        var bits = _work.Bits;
        for (var word = SparseVector.NextWord(bits, 0); word < bits.Length; word = SparseVector.NextWord(bits, word + 1))
        {
            var still = _infeasible[word] & ~bits[word];
            for (var left = bits[word]; left != 0; left &= left - 1)
            {
                var k = (word << 6) + BitOperations.TrailingZeroCount(left);
                ref var position = ref positions[k];
                position.Value -= step * x[k];
                position.Weight = double.MaxNative(position.Weight, weight * x[k] * x[k]);
                still |= (position.Excess > PrimalTolerance ? 1UL : 0) << k;
                x[k] = 0;
            }

            (_infeasible[word], _merits[word], bits[word]) = (still, double.MaxValue, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddColumn(int j, double scale)
    {
        var (indices, values, positionOfRow) = (_byColumns.Indices, _byColumns.Values, _inverse.Factors.PositionOfRow);
        for (int at = _byColumns.Starts[j], end = _byColumns.Starts[j + 1]; at < end; at++)
        {
            _work.Add(positionOfRow[indices[at]], scale * values[at]);
        }
    }

    /// <summary>A place in the basis, and the variable that holds it.</summary>
    private struct Position
    {
        public int Variable;
        public double Value;
        public double Lower;
        public double Upper;

        /// <summary>An estimate of the squared length of its row of the inverse.</summary>
        public double Weight;

        public static Position Vacant => new() { Variable = -1, Weight = 1 };

        public readonly double Excess => double.MaxNative(Lower - Value, Value - Upper);
    }
}
