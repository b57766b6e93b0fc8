using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>Tells when rounding keeps a search from closing its gap any further.</summary>
internal sealed class Progress
{
    private const int MostStepsWithoutProgress = 300;
    private const int MostRepeats = 2;

    private readonly List<double> _gaps = [];
    private Trial? _last;
    private int _repeats;

    /// <param name="gap">What is left of it before the next trial.</param>
    public bool IsStuck(Trial next, double gap)
    {
        _gaps.Add(gap);
        _repeats = _last is not null && next.Plan.SequenceEqual(_last.Plan) && next.Thresholds.SequenceEqual(_last.Thresholds) ? _repeats + 1 : 0;
        _last = next;
        return _repeats >= MostRepeats || (_gaps.Count > MostStepsWithoutProgress && !(gap < 0.999 * _gaps[^MostStepsWithoutProgress]));
    }
}
