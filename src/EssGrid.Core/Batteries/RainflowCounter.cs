namespace EssGrid.Core.Batteries;

/// <summary>
/// Rainflow counting as in ASTM E1049-85, section 5.4.4, one value at a time. Only reversals matter, so rests and the length
/// of a step change nothing.
/// </summary>
/// <param name="onCycle">Takes each range, and whether it counts as 1 or 0.5 cycles.</param>
public sealed class RainflowCounter(Action<double, double> onCycle)
{
    /// <summary>The reversals that are not yet counted. The last is the latest value, which may still move on.</summary>
    private readonly List<double> _points = [];

    public void Add(double value)
    {
        var count = _points.Count;
        if (count > 0 && value == _points[^1])
        {
            return;
        }

        if (count > 1 && (value > _points[^1]) == (_points[^1] > _points[^2]))
        {
            _points[^1] = value;
            return;
        }

        CountClosedRanges();
        _points.Add(value);
    }

    /// <summary>Counts each range that is left as half a cycle, and starts afresh.</summary>
    public void Finish()
    {
        CountClosedRanges();
        for (var i = 1; i < _points.Count; i++)
        {
            onCycle(Math.Abs(_points[i] - _points[i - 1]), 0.5);
        }

        _points.Clear();
    }

    private void CountClosedRanges()
    {
        while (_points is [.., var first, var middle, var last] && Math.Abs(last - middle) >= Math.Abs(middle - first))
        {
            var holdsStart = _points.Count == 3;
            onCycle(Math.Abs(middle - first), holdsStart ? 0.5 : 1);
            _points.RemoveRange(_points.Count - 3, holdsStart ? 1 : 2);
        }
    }
}
