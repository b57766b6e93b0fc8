namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The bound-flipping ratio test (Fourer 1994): the dual step passes each variable that can go to its other bound and still leave the row
/// infeasible, and stops at the first that cannot. A heap holds the nearest variables that together suffice, the furthest on top.
/// </summary>
internal sealed class RatioTest
{
    private const double SafePivot = 1e-4;

    private Candidate[] _heap = [];
    private int _count;
    private double _infeasibility;

    /// <summary>No variable at this ratio or beyond can matter.</summary>
    public double Furthest { get; private set; }

    /// <summary>The variables that the last choice passed.</summary>
    public ReadOnlySpan<Candidate> Flips => _heap.AsSpan(0, _count);

    public void Begin(double infeasibility) => (_count, _infeasibility, Furthest) = (0, infeasibility, double.MaxValue);

    /// <param name="ratio">The dual step at which the variable's reduced cost changes sign.</param>
    /// <param name="pivot">Its entry in the pivot row, made positive.</param>
    public void Offer(int variable, double ratio, double pivot, double range)
    {
        Push(new(variable, ratio, pivot, pivot * range));
        _infeasibility -= pivot * range;
        while (_count > 1 && _infeasibility + _heap[0].Relief <= 0)
        {
            _infeasibility += Pop().Relief;
        }

        if (_infeasibility <= 0)
        {
            Furthest = _heap[0].Ratio;
        }
    }

    /// <summary>The entering variable, or -1 where the row stays infeasible with all of them flipped.</summary>
    public int Choose()
    {
        if (_infeasibility > 0)
        {
            return -1;
        }

        // A shorter step is worth a much larger pivot.
        var chosen = Pop();
        while (chosen.Pivot < SafePivot && HoldsPivotAbove(10 * chosen.Pivot))
        {
            chosen = Pop();
        }

        return chosen.Variable;
    }

    private bool HoldsPivotAbove(double pivot)
    {
        foreach (var candidate in Flips)
        {
            if (candidate.Pivot > pivot)
            {
                return true;
            }
        }

        return false;
    }

    private void Push(Candidate candidate)
    {
        if (_count == _heap.Length)
        {
            Buffers.Grow(ref _heap);
        }

        var (heap, place) = (_heap, _count++);
        for (; place > 0 && heap[(place - 1) >> 1].Ratio < candidate.Ratio; place = (place - 1) >> 1)
        {
            heap[place] = heap[(place - 1) >> 1];
        }

        heap[place] = candidate;
    }

    private Candidate Pop()
    {
        var (heap, count) = (_heap, --_count);
        var (top, last, place) = (heap[0], heap[count], 0);
        for (var child = 1; child < count; place = child, child = (2 * child) + 1)
        {
            child += heap[child + 1].Ratio > heap[child].Ratio ? 1 : 0;
            if (heap[child].Ratio <= last.Ratio)
            {
                break;
            }

            heap[place] = heap[child];
        }

        heap[place] = last;
        return top;
    }

    /// <param name="Relief">How much of the row's infeasibility a flip removes.</param>
    internal readonly record struct Candidate(int Variable, double Ratio, double Pivot, double Relief);
}
