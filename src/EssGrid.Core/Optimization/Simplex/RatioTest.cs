using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The bound-flipping ratio test (Fourer 1994): the dual step passes each variable that can go to its other bound
/// and still leave the row infeasible, and stops at the first that cannot.
/// </summary>
internal sealed class RatioTest
{
    private const double Tie = 1e-10;
    private const double SafePivot = 1e-4;

    private double[] _ratios = [];
    private Candidate[] _candidates = [];
    private int[] _flips = [];
    private int _count;
    private int _flipCount;
    private double _infeasibility;
    private double _furthest;

    /// <summary>The variables that the last choice passed.</summary>
    public ReadOnlySpan<int> Flips => _flips.AsSpan(0, _flipCount);

    public void Begin(int variables, double infeasibility)
    {
        Buffers.Reserve(ref _ratios, variables);
        Buffers.Reserve(ref _candidates, variables);
        Buffers.Reserve(ref _flips, variables);
        (_count, _infeasibility, _furthest) = (0, infeasibility, double.PositiveInfinity);
    }

    /// <param name="slack">How far the variable's reduced cost is from changing sign.</param>
    /// <param name="pivot">Its entry in the pivot row, made positive.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int variable, double slack, double pivot, double range)
    {
        if (slack > _furthest * pivot)
        {
            return;
        }

        var ratio = slack > 0 ? slack / pivot : 0;
        _ratios[_count] = ratio;
        _candidates[_count++] = new(variable, pivot, pivot * range);
        if (pivot * range >= _infeasibility && ratio + (Tie / pivot) < _furthest)
        {
            _furthest = ratio + (Tie / pivot);
        }
    }

    /// <summary>The entering variable, or -1 where the row stays infeasible with all of them flipped.</summary>
    public int Choose(double feasibilityTolerance)
    {
        var count = 0;
        for (var i = 0; i < _count; i++)
        {
            if (_ratios[i] <= _furthest)
            {
                (_ratios[count], _candidates[count++]) = (_ratios[i], _candidates[i]);
            }
        }

        // Few are passed, so taking the least each time beats a sort, until it turns out that many are.
        var (last, left) = (-1, _infeasibility);
        do
        {
            if (++last == count)
            {
                return -1;
            }

            if (last < 8)
            {
                BringLeastTo(last, count);
            }
            else if (last == 8)
            {
                Array.Sort(_ratios, _candidates, last, count - last);
            }

            left -= _candidates[last].Relief;
        }
        while (left > feasibilityTolerance);

        var chosen = Steadiest(last, count);
        _flipCount = Math.Min(chosen, last);
        for (var i = 0; i < _flipCount; i++)
        {
            _flips[i] = _candidates[i].Variable;
        }

        return _candidates[chosen].Variable;
    }

    private void BringLeastTo(int place, int count)
    {
        var least = place;
        for (var i = place + 1; i < count; i++)
        {
            least = _ratios[i] < _ratios[least] ? i : least;
        }

        (_ratios[place], _ratios[least]) = (_ratios[least], _ratios[place]);
        (_candidates[place], _candidates[least]) = (_candidates[least], _candidates[place]);
    }

    /// <summary>Trades the longest step for a larger pivot: one that ties with it (Harris 1973), or else a shorter step.</summary>
    private int Steadiest(int last, int count)
    {
        var (chosen, reach) = (last, double.PositiveInfinity);
        for (var i = last; i < count; i++)
        {
            reach = Math.Min(reach, _ratios[i] + (Tie / _candidates[i].Pivot));
        }

        for (var i = last + 1; i < count; i++)
        {
            chosen = _ratios[i] <= reach && _candidates[i].Pivot > _candidates[chosen].Pivot ? i : chosen;
        }

        for (var i = last - 1; i >= 0 && _candidates[chosen].Pivot < SafePivot; i--)
        {
            chosen = _candidates[i].Pivot > 10 * _candidates[chosen].Pivot ? i : chosen;
        }

        return chosen;
    }

    /// <param name="Relief">How much of the row's infeasibility a flip removes.</param>
    private readonly record struct Candidate(int Variable, double Pivot, double Relief);
}
