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
    private const double PivotTolerance = 1e-9;

    private readonly SparseMatrix _byColumns = new();
    private readonly SparseMatrix _byRows = new();
    private readonly SparseMatrix _basicColumns = new();
    private readonly BasisInverse _inverse = new();
    private readonly RatioTest _ratioTest = new();
    private readonly SparseVector _work = new();
    private Variable[] _variables = [];
    private Position[] _positions = [];
    private double[] _costs = [];
    private double[] _values = [];
    private double[] _duals = [];
    private int[] _touched = [];
    private ulong[] _suspects = [];
    private int _touchedCount;
    private int _columns;
    private int _rows;

    public long Pivots { get; private set; }

    public ReadOnlySpan<double> Values => _values.AsSpan(0, _columns);

    public ReadOnlySpan<double> RowDuals => _duals.AsSpan(0, _rows);

    private Span<Variable> Variables => _variables.AsSpan(0, _columns + _rows);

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

        Store(program, keys, basis);
        return SatisfiesRows() ? status : LpStatus.Failed;
    }

    private void Load(LinearProgram program, ReadOnlySpan<int> keys, Basis basis, double tieBreak)
    {
        (_columns, _rows) = (program.Columns, program.Rows);
        _byColumns.SetToColumnsOf(program);
        for (var row = 0; row < _rows; row++)
        {
            _byColumns.Add(row, 1);
            _byColumns.EndLine();
        }

        _byRows.SetToTransposeOf(_byColumns, _rows);
        var variables = Buffers.Reserve(ref _variables, _columns + _rows);
        var costs = Buffers.Zeroed(ref _costs, variables.Length);
        Buffers.Reserve(ref _values, variables.Length);
        Buffers.Reserve(ref _touched, variables.Length + 1);
        Buffers.Reserve(ref _positions, _rows);
        Buffers.Reserve(ref _duals, _rows);
        _work.Reset(_rows);
        ReadOnlySpan<double> trueCosts = program.Costs, lower = program.ColumnLower, upper = program.ColumnUpper;
        for (var j = 0; j < _columns; j++)
        {
            // Keyed, so that the last basis is still the optimal one wherever nothing has changed.
            var hash = (uint)keys[j] * 0x9E3779B1;
            hash = (hash ^ (hash >> 15)) * 0x85EBCA6B;
            costs[j] = trueCosts[j] + (tieBreak * (0.5 + ((hash >> 8) * (0.5 / (1 << 24)))));
            variables[j] = new(lower[j], upper[j], basis[keys[j]]);
        }

        for (var row = 0; row < _rows; row++)
        {
            var status = basis[keys[_columns + row]];
            variables[_columns + row] = new(-program.RowUpper[row], -program.RowLower[row], status == BasisStatus.Absent ? BasisStatus.Basic : status);
        }
    }

    private void Store(LinearProgram program, ReadOnlySpan<int> keys, Basis basis)
    {
        var variables = Variables;
        for (var j = 0; j < variables.Length; j++)
        {
            basis[keys[j]] = variables[j].Status;
            _values[j] = variables[j].Bound;
        }

        foreach (ref readonly var position in _positions.AsSpan(0, _rows))
        {
            _values[position.Variable] = Math.Clamp(position.Value, position.Lower, position.Upper);
        }

        ComputeDuals(program.Costs);
    }

    /// <summary>Checks the answer against the matrix itself, which the factors may have drifted from.</summary>
    private bool SatisfiesRows()
    {
        var (starts, indices, entries, values) = (_byRows.Starts, _byRows.Indices, _byRows.Values, _values);
        for (var row = 0; row < _rows; row++)
        {
            var residual = 0.0;
            for (int at = starts[row], end = starts[row + 1]; at < end; at++)
            {
                residual += entries[at] * values[indices[at]];
            }

            if (!(Math.Abs(residual) <= 100 * PrimalTolerance))
            {
                return false;
            }
        }

        return true;
    }

    private LpStatus Iterate(CancellationToken cancellation)
    {
        Rebuild();
        for (var budget = 1000 + (20 * (_columns + _rows)); budget > 0; budget--)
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
        var variables = Variables;
        var (starts, indices, values) = (_byColumns.Starts, _byColumns.Indices, _byColumns.Values);
        _basicColumns.Clear();
        for (var j = variables.Length - 1; j >= 0; j--)
        {
            if (variables[j].Status == BasisStatus.Basic)
            {
                variables[j].Become(BasisStatus.AtLower);
                _touched[_basicColumns.Lines] = j;
                for (int at = starts[j], end = starts[j + 1]; at < end; at++)
                {
                    _basicColumns.Add(indices[at], values[at]);
                }

                _basicColumns.EndLine();
            }
        }

        _inverse.Factor(_basicColumns, _rows);
        var (columnAt, rowAt) = (_inverse.Factors.ColumnAt, _inverse.Factors.RowAt);
        for (var k = 0; k < _rows; k++)
        {
            var j = columnAt[k] >= 0 ? _touched[columnAt[k]] : _columns + rowAt[k];
            variables[j].Become(BasisStatus.Basic);
            _positions[k] = new() { Variable = j, Lower = variables[j].Lower, Upper = variables[j].Upper, Weight = 1 };
        }

        ComputeDuals(_costs);
        ComputeReducedCosts();
        ComputeValues();
    }

    private void ComputeDuals(ReadOnlySpan<double> costs)
    {
        for (var k = 0; k < _rows; k++)
        {
            if (_positions[k].Variable < costs.Length && costs[_positions[k].Variable] != 0)
            {
                _work.Add(k, costs[_positions[k].Variable]);
            }
        }

        _inverse.SolveTransposed(_work);
        var rowAt = _inverse.Factors.RowAt;
        for (var k = 0; k < _rows; k++)
        {
            _duals[rowAt[k]] = _work.Values[k];
        }

        _work.Reset(_rows);
    }

    /// <summary>Also puts each variable at the bound that its reduced cost asks for.</summary>
    private void ComputeReducedCosts()
    {
        var variables = Variables;
        var (starts, indices, values, duals) = (_byColumns.Starts, _byColumns.Indices, _byColumns.Values, _duals);
        for (var j = 0; j < variables.Length; j++)
        {
            ref var variable = ref variables[j];
            if (variable.Status == BasisStatus.Basic)
            {
                continue;
            }

            var reducedCost = _costs[j];
            for (int at = starts[j], end = starts[j + 1]; at < end; at++)
            {
                reducedCost -= values[at] * duals[indices[at]];
            }

            variable.ReducedCost = reducedCost;
            if (reducedCost * variable.Direction < -DualTolerance)
            {
                variable.Flip();
            }
        }
    }

    private void ComputeValues()
    {
        var variables = Variables;
        for (var j = 0; j < variables.Length; j++)
        {
            if (variables[j].Status != BasisStatus.Basic && variables[j].Bound != 0)
            {
                AddColumn(j, -variables[j].Bound);
            }
        }

        _inverse.Solve(_work);
        var suspects = Buffers.Zeroed(ref _suspects, _work.Bits.Length);
        for (var k = 0; k < _rows; k++)
        {
            _positions[k].Value = _work.Values[k];
            suspects[k >> 6] |= 1UL << k;
        }

        _work.Reset(_rows);
    }

    /// <summary>The position that is most infeasible for its weight, of those whose value has changed or was infeasible; or -1.</summary>
    private int ChooseLeaving()
    {
        var suspects = _suspects.AsSpan(0, _work.Bits.Length);
        var (best, bestMerit) = (-1, 0.0);
        foreach (var k in new SetBits(suspects))
        {
            ref readonly var position = ref _positions[k];
            var excess = double.MaxNative(position.Lower - position.Value, position.Value - position.Upper);
            if (excess <= PrimalTolerance)
            {
                suspects[k >> 6] &= ~(1UL << k);
            }
            else if (excess * excess > bestMerit * position.Weight)
            {
                (best, bestMerit) = (k, excess * excess / position.Weight);
            }
        }

        return best;
    }

    /// <summary>One change of basis. Any status but optimal means that it was not made.</summary>
    private LpStatus Pivot(int leaving)
    {
        ref var position = ref _positions[leaving];
        var tooHigh = position.Value > position.Upper;
        var target = tooHigh ? position.Upper : position.Lower;
        ComputePivotRow(leaving);
        var entering = ChooseEntering(tooHigh ? 1 : -1, Math.Abs(position.Value - target));
        if (entering < 0)
        {
            UpdateReducedCosts(0);
            return LpStatus.Infeasible;
        }

        ref var variable = ref _variables[entering];
        var rowPivot = variable.PivotRow;
        if (variable.ReducedCost * variable.Direction < 0)
        {
            _costs[entering] -= variable.ReducedCost;
            variable.ReducedCost = 0;
        }

        var dualStep = variable.ReducedCost / rowPivot;
        UpdateReducedCosts(dualStep);
        FlipBounds();
        AddColumn(entering, 1);
        _inverse.Solve(_work);
        var pivot = _work.Values[leaving];
        if (!(Math.Abs(pivot - rowPivot) <= 1e-6 * Math.Abs(pivot)))
        {
            _work.Clear();
            return LpStatus.Failed;
        }

        var step = (position.Value - target) / pivot;
        var weight = position.Weight / (pivot * pivot);
        _inverse.Replace(leaving, _work);
        Move(step, weight);
        _variables[position.Variable].Become(tooHigh ? BasisStatus.AtUpper : BasisStatus.AtLower);
        _variables[position.Variable].ReducedCost = -dualStep;
        position = new() { Variable = entering, Lower = variable.Lower, Upper = variable.Upper, Value = variable.Bound + step, Weight = Math.Max(1, weight) };
        variable.Become(BasisStatus.Basic);
        Pivots++;
        return LpStatus.Optimal;
    }

    private void ComputePivotRow(int leaving)
    {
        _work.Add(leaving, 1);
        _inverse.SolveTransposed(_work);
        var (starts, indices, values, rowAt) = (_byRows.Starts, _byRows.Indices, _byRows.Values, _inverse.Factors.RowAt);
        var (variables, touched, count, x) = (_variables, _touched, 0, _work.Values);
        foreach (var k in _work)
        {
            var multiplier = x[k];
            x[k] = 0;
            for (int at = starts[rowAt[k]], end = starts[rowAt[k] + 1]; at < end; at++)
            {
                var j = indices[at];
                ref var variable = ref variables[j];
                touched[count] = j;
                count += variable.Untouched;
                variable.Untouched = 0;
                variable.PivotRow += multiplier * values[at];
            }
        }

        _touchedCount = count;
        _work.Bits.Clear();
    }

    private int ChooseEntering(int sign, double infeasibility)
    {
        var (variables, test) = (_variables, _ratioTest);
        test.Begin(_touchedCount, infeasibility);
        foreach (var j in _touched.AsSpan(0, _touchedCount))
        {
            ref readonly var variable = ref variables[j];
            var pivot = sign * variable.Direction * variable.PivotRow;
            if (pivot > PivotTolerance)
            {
                test.Offer(j, variable.ReducedCost * variable.Direction, pivot, variable.Upper - variable.Lower);
            }
        }

        return test.Choose(PrimalTolerance / 2);
    }

    private void UpdateReducedCosts(double dualStep)
    {
        var variables = _variables;
        foreach (var j in _touched.AsSpan(0, _touchedCount))
        {
            ref var variable = ref variables[j];
            variable.ReducedCost -= dualStep * variable.PivotRow;
            variable.PivotRow = 0;
            variable.Untouched = 1;
        }
    }

    private void FlipBounds()
    {
        if (_ratioTest.Flips.IsEmpty)
        {
            return;
        }

        foreach (var j in _ratioTest.Flips)
        {
            ref var variable = ref _variables[j];
            AddColumn(j, variable.Direction * (variable.Upper - variable.Lower));
            variable.Flip();
        }

        _inverse.Solve(_work);
        Move(1, 0);
    }

    /// <summary>Takes a multiple of the work vector from the basic values, raises their Devex weights, and clears it.</summary>
    private void Move(double step, double weight)
    {
        var (x, positions) = (_work.Values, _positions);
        foreach (var k in _work)
        {
            ref var position = ref positions[k];
            position.Value -= step * x[k];
            position.Weight = double.MaxNative(position.Weight, weight * x[k] * x[k]);
            x[k] = 0;
        }

        var bits = _work.Bits;
        for (var word = 0; word < bits.Length; word++)
        {
            _suspects[word] |= bits[word];
        }

        bits.Clear();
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
}
