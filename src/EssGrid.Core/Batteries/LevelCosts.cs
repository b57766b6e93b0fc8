using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// The least cost of reaching each level after each step, whatever the shape of the steps' costs g:
/// V'(s) = min over x of V(s − x) + g(x). Every V is continuous and piecewise linear, and is kept as its corners.
/// </summary>
internal sealed class LevelCosts
{
    private const int ManyCorners = 200;

    private readonly List<Corner> _corners = [];
    private readonly List<int> _starts = [];
    private readonly List<SlidingMinimum> _windows = [];
    private int[] _passed = [];
    private (double Cost, double Slope)[] _lines = [];
    private double _usableKwh;
    private double _sliverKwh;
    private double _ripple;

    /// <summary>The most by which smoothing has moved any cost since the start.</summary>
    public double Error { get; private set; }

    public ReadOnlySpan<Corner> Last => this[_starts.Count - 2];

    public ReadOnlySpan<Corner> this[int stage] => CollectionsMarshal.AsSpan(_corners)[_starts[stage].._starts[stage + 1]];

    /// <summary>The value of a function, extended past its ends by its outer slopes.</summary>
    public static double At(ReadOnlySpan<Corner> corners, double kwh)
    {
        var corner = corners[PieceAt(corners, kwh)];
        return corner.Cost + (corner.Slope * (kwh - corner.Kwh));
    }

    /// <summary>Makes stage 0.</summary>
    /// <param name="sliverKwh">A piece narrower than this is round-off.</param>
    /// <param name="ripple">A difference in cost that may be smoothed away in a stage with very many corners.</param>
    public void Start(ReadOnlySpan<Corner> costs, double usableKwh, double sliverKwh, double ripple)
    {
        (_usableKwh, _sliverKwh, _ripple, Error) = (usableKwh, sliverKwh, ripple, 0);
        _corners.Clear();
        _corners.AddRange(costs);
        _starts.Clear();
        _starts.AddRange(0, costs.Length);
    }

    /// <summary>
    /// Adds a stage. The best x puts either V or g at a corner, so between two sums of their corners V' is the lowest of a few lines.
    /// </summary>
    public void Advance(ReadOnlySpan<Corner> moves)
    {
        // Growing the list leaves this span on the old array, which still holds the same corners.
        var before = Last;
        Buffers.Reserve(ref _passed, moves.Length);
        Buffers.Reserve(ref _lines, 2 * moves.Length);
        _passed.AsSpan(0, moves.Length).Clear();
        for (var j = 0; j + 1 < moves.Length; j++)
        {
            if (j == _windows.Count)
            {
                _windows.Add(new());
            }

            _windows[j].Reset(before.Length);
        }

        double level = Math.Max(0, before[0].Kwh + moves[0].Kwh), top = Math.Min(_usableKwh, before[^1].Kwh + moves[^1].Kwh);
        while (level < top - _sliverKwh)
        {
            var next = top;
            for (var j = 0; j < moves.Length; j++)
            {
                ref var passed = ref _passed[j];
                while (passed < before.Length && before[passed].Kwh + moves[j].Kwh <= level + (_sliverKwh / 2))
                {
                    passed++;
                }

                next = passed < before.Length ? Math.Min(next, before[passed].Kwh + moves[j].Kwh) : next;
            }

            AppendLowest(_lines.AsSpan(0, FindLines(before, moves, level)), level, next);
            level = next;
        }

        var last = _corners.Count > _starts[^1] ? _corners[^1] : new(top, At(before, top), 0);
        _corners.Add(new(top, last.Cost + (last.Slope * (top - last.Kwh)), 0));
        if (_corners.Count - _starts[^1] > ManyCorners)
        {
            Smooth();
        }

        _starts.Add(_corners.Count);
    }

    /// <summary>The move by which a level is best reached from a stage.</summary>
    public double BestMove(int stage, ReadOnlySpan<Corner> moves, double levelKwh)
    {
        var before = this[stage];
        double least = Math.Max(moves[0].Kwh, levelKwh - before[^1].Kwh), most = Math.Min(moves[^1].Kwh, levelKwh - before[0].Kwh);
        double best = 0, bestCost = double.PositiveInfinity;
        foreach (var corner in moves)
        {
            var move = Math.Min(Math.Max(corner.Kwh, least), most);
            var cost = At(before, levelKwh - move) + At(moves, move);
            (best, bestCost) = cost < bestCost ? (move, cost) : (best, bestCost);
        }

        for (var i = PieceAt(before, levelKwh - most) + 1; i < before.Length && levelKwh - before[i].Kwh > least; i++)
        {
            var move = Math.Min(levelKwh - before[i].Kwh, most);
            var cost = before[i].Cost + At(moves, move);
            (best, bestCost) = cost < bestCost ? (move, cost) : (best, bestCost);
        }

        return best;
    }

    private static int PieceAt(ReadOnlySpan<Corner> corners, double kwh)
    {
        int low = 0, high = Math.Max(0, corners.Length - 2);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = corners[middle].Kwh <= kwh ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private int FindLines(ReadOnlySpan<Corner> before, ReadOnlySpan<Corner> moves, double level)
    {
        var count = 0;
        for (var j = 0; j < moves.Length; j++)
        {
            var move = moves[j];
            var passed = _passed[j];
            if (passed > 0 && passed < before.Length)
            {
                var from = before[passed - 1];
                _lines[count++] = (from.Cost + move.Cost + (from.Slope * (level - move.Kwh - from.Kwh)), from.Slope);
            }

            if (j + 1 < moves.Length && _passed[j + 1] < passed)
            {
                var from = before[_windows[j].Over(before, _passed[j + 1], passed, move.Slope)];
                _lines[count++] = (from.Cost + move.Cost + (move.Slope * (level - move.Kwh - from.Kwh)), move.Slope);
            }
        }

        return count;
    }

    private void AppendLowest(ReadOnlySpan<(double Cost, double Slope)> lines, double from, double to)
    {
        var lowest = lines[0];
        foreach (var line in lines)
        {
            lowest = line.Cost < lowest.Cost ? line : lowest;
        }

        for (var offset = 0.0; offset < to - from;)
        {
            Append(new(from + offset, lowest.Cost + (lowest.Slope * offset), lowest.Slope));
            var (current, reached) = (lowest, offset);
            offset = double.PositiveInfinity;
            foreach (var line in lines)
            {
                if (line.Slope < current.Slope && (line.Cost - current.Cost) / (current.Slope - line.Slope) is var crossing
                    && crossing < offset)
                {
                    (lowest, offset) = (line, crossing);
                }
            }

            offset = Math.Max(offset, reached);
        }
    }

    /// <summary>
    /// Many steps at one negative price pose a subset-sum problem, whose corners double with each step while their heights halve.
    /// Replaces each run of corners that lie within a ripple of one chord by that chord.
    /// </summary>
    private void Smooth()
    {
        var corners = CollectionsMarshal.AsSpan(_corners)[_starts[^1]..];
        var kept = 0;
        for (var from = 0; from < corners.Length - 1;)
        {
            var (start, to, slope) = (corners[from], from + 1, corners[from].Slope);
            for (double low = double.NegativeInfinity, high = double.PositiveInfinity; to + 1 < corners.Length; to++)
            {
                double rise = corners[to].Cost - start.Cost, run = corners[to].Kwh - start.Kwh;
                (low, high) = (double.MaxNative(low, (rise - _ripple) / run), double.MinNative(high, (rise + _ripple) / run));
                var chord = (corners[to + 1].Cost - start.Cost) / (corners[to + 1].Kwh - start.Kwh);
                if (chord < low || chord > high)
                {
                    break;
                }

                slope = chord;
            }

            corners[kept++] = start with { Slope = slope };
            from = to;
        }

        corners[kept++] = corners[^1];
        CollectionsMarshal.SetCount(_corners, _starts[^1] + kept);
        Error += _ripple;
    }

    /// <summary>Slopes are copied from step to step, so pieces of one line have exactly the same.</summary>
    private void Append(Corner corner)
    {
        if (_corners.Count > _starts[^1] && corner.Kwh - _corners[^1].Kwh <= _sliverKwh)
        {
            corner = _corners[^1] with { Slope = corner.Slope };
            _corners.RemoveAt(_corners.Count - 1);
        }

        if (_corners.Count == _starts[^1] || _corners[^1].Slope != corner.Slope)
        {
            _corners.Add(corner);
        }
    }
}
