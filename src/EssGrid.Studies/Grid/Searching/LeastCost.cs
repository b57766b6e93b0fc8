using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// The cheapest plan, by Benders decomposition and the level method (Lemaréchal, Nemirovskii and Nesterov 1995).
/// Until some plan lets every path balance, it tries the smallest that might.
/// </summary>
internal sealed class LeastCost : IGoal
{
    private readonly Findings _findings;
    private readonly GridModel _model;
    private readonly Scope _scope;
    private readonly double _gap;
    private Distance _distance;
    private double _shareLeft;
    private double _reach;
    private int _seen;

    /// <param name="scope">The plans that count as found.</param>
    /// <param name="start">Where the steps set out from.</param>
    /// <param name="isClose">Whether that is likely to be near the best.</param>
    public LeastCost(Findings findings, Scope scope, double gap, double[] start, bool isClose)
    {
        _findings = findings;
        _model = findings.Model;
        _scope = scope;
        _gap = gap;
        Best = start;
        _distance = new(_model.Schedule, start, (isClose ? 0.1 : 0.25) * _model.Schedule.MostMw.FirstOrDefault(mw => mw > 0));

        // The first lower bound is far too low to aim by, so from a good start the first steps ask for little.
        _reach = isClose ? Math.Max(1e-3, 10 * gap) : double.PositiveInfinity;
    }

    public double[] Best { get; private set; }

    /// <summary>Infinite while no plan has let every path balance.</summary>
    public double UpperBound { get; private set; } = double.PositiveInfinity;

    /// <summary>That of the scope which was pursued last.</summary>
    public double LowerBound { get; private set; } = double.NegativeInfinity;

    public double Cutoff => double.IsFinite(UpperBound) ? UpperBound - (_gap * Math.Max(1, Math.Abs(UpperBound))) : UpperBound;

    /// <summary>
    /// Where units are committed, a long step changes which of them run, and that takes many pivots. In a tree the bound lags in many
    /// epochs at once, so that a long step seldom pays.
    /// </summary>
    private double FirstShareLeft =>
        _model.Timeline.Forks || _model.Problem.ThermalUnits.Any(unit => unit.Options is { IsCommitted: true }) ? 2.0 / 3 : 0.5;

    public Relaxation? Relax(Scope scope) => _findings.Master!.Cheapest(scope);

    /// <summary>Takes the best of the plans that have been valued since it last looked, whoever tried them.</summary>
    public void CatchUp()
    {
        for (; _seen < _findings.Tried.Count; _seen++)
        {
            if (_scope.CostOf(_model, _findings.Tried[_seen]) is var cost && cost < UpperBound)
            {
                (Best, UpperBound) = (_findings.Tried[_seen].Plan, cost);
            }
        }
    }

    public IEnumerable<Trial> Pursue(Scope scope)
    {
        CatchUp();
        LowerBound = double.NegativeInfinity;
        var (progress, promiseKept) = (new Progress(), false);
        while (_findings.Master is null)
        {
            if (_findings.SmallestThatMightBalance(scope) is not { } smallest || progress.IsStuck(smallest, double.PositiveInfinity))
            {
                yield break;
            }

            yield return smallest;
            CatchUp();
            _distance = _distance.MovedTo(_findings.Tried[^1].Plan);
        }

        while (Step(scope, promiseKept) is var (trial, level) && !progress.IsStuck(trial, UpperBound - LowerBound))
        {
            var before = UpperBound;
            yield return trial;
            CatchUp();
            promiseKept = double.IsFinite(before) && before - UpperBound >= 0.8 * (before - level);
            _distance = _distance.MovedTo(_findings.Tried[^1].Plan);
        }
    }

    /// <summary>Null once the bounds have met.</summary>
    private (Trial Trial, double Level)? Step(Scope scope, bool promiseKept)
    {
        var lowest = Relax(scope);
        if (lowest is null && scope == _scope && double.IsFinite(UpperBound))
        {
            throw new InvalidOperationException("The master problem, which the best plan so far solves, was not solved.");
        }

        LowerBound = Math.Max(LowerBound, lowest?.Bound ?? double.PositiveInfinity);
        if (lowest is null || LowerBound >= Cutoff)
        {
            return null;
        }

        // Crumbs are not reported, and beside a shortage even they have a price. The master's own optimum seldom has any.
        var level = double.IsFinite(UpperBound) ? NextLevel(promiseKept) : LowerBound + (1e-3 * Math.Abs(LowerBound));
        var nearest = _findings.Master!.Project(scope, _distance, level);
        return (nearest is null || nearest.Plan.Any(mw => mw is > 0 and <= BuildSchedule.NegligibleMw) ? lowest.Trial : nearest, level);
    }

    /// <summary>Aims about halfway between the bounds, and ever closer to the lower one while the cuts keep their promises.</summary>
    private double NextLevel(bool promiseKept)
    {
        _shareLeft = promiseKept ? _shareLeft / 3 : FirstShareLeft;
        _reach *= promiseKept ? 4 : 1;
        var gap = UpperBound - LowerBound;
        var left = Math.Max(_shareLeft * gap, Math.Min(0.5 * gap, 0.8 * _gap * Math.Abs(UpperBound)));
        return Math.Max(LowerBound + left, UpperBound - (_reach * Math.Max(1, Math.Abs(UpperBound))));
    }
}
