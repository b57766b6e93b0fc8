using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// The least cost of reaching each level after each step, whatever the shape of the steps' costs g:
/// V'(s) = min over x of V(s − x) + g(x). Every V is continuous and piecewise linear, and is kept as its corners.
/// </summary>
internal sealed class LevelCosts
{
    private readonly List<Corner> _corners = [];
    private readonly List<int> _starts = [];
    private int[] _passed = [];
    private (double Cost, double Slope)[] _lines = [];
    private double _usableKwh;
    private double _sliverKwh;

    public ReadOnlySpan<Corner> this[int stage] => CollectionsMarshal.AsSpan(_corners)[_starts[stage].._starts[stage + 1]];

    /// <summary>The value of a function, extended past its ends by its outer slopes.</summary>
    public static double At(ReadOnlySpan<Corner> corners, double kwh)
    {
        var i = 0;
        while (i + 2 < corners.Length && corners[i + 1].Kwh <= kwh)
        {
            i++;
        }

        return corners[i].Cost + (corners[i].Slope * (kwh - corners[i].Kwh));
    }

    /// <summary>Makes stage 0.</summary>
    public void Start(ReadOnlySpan<Corner> costs, double usableKwh, double sliverKwh)
    {
        (_usableKwh, _sliverKwh) = (usableKwh, sliverKwh);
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
        var before = this[_starts.Count - 2];
        Buffers.Reserve(ref _passed, moves.Length);
        Buffers.Reserve(ref _lines, 2 * moves.Length);
        _passed.AsSpan(0, moves.Length).Clear();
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
        _starts.Add(_corners.Count);
    }

    /// <summary>The move by which a level is best reached from a stage.</summary>
    public double BestMove(int stage, ReadOnlySpan<Corner> moves, double levelKwh)
    {
        var before = this[stage];
        double least = Math.Max(moves[0].Kwh, levelKwh - before[^1].Kwh), most = Math.Min(moves[^1].Kwh, levelKwh - before[0].Kwh);
        double best = 0, bestCost = double.PositiveInfinity;
        for (var i = 0; i < moves.Length + before.Length; i++)
        {
            var move = i < moves.Length ? moves[i].Kwh : levelKwh - before[i - moves.Length].Kwh;
            if (i < moves.Length || (move > least && move < most))
            {
                move = Math.Min(Math.Max(move, least), most);
                var cost = At(before, levelKwh - move) + At(moves, move);
                (best, bestCost) = cost < bestCost ? (move, cost) : (best, bestCost);
            }
        }

        return best;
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
                var cost = double.PositiveInfinity;
                foreach (var from in before[_passed[j + 1]..passed])
                {
                    cost = double.MinNative(cost, from.Cost + (move.Slope * (level - move.Kwh - from.Kwh)));
                }

                _lines[count++] = (cost + move.Cost, move.Slope);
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
                if (line.Slope < current.Slope && (line.Cost - current.Cost) / (current.Slope - line.Slope) is var crossing && crossing < offset)
                {
                    (lowest, offset) = (line, crossing);
                }
            }

            offset = Math.Max(offset, reached);
        }
    }

    /// <summary>Slopes are copied and never computed, so pieces of one line have exactly the same.</summary>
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
