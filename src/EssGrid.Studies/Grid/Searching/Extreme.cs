using System.Numerics.Tensors;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// The least weighted sum of MW among the plans that cost no more than a limit. The cuts bound it from outside. From inside, cost is
/// convex, so a plan that costs too much is mixed with one that has room to spare. It ends when the cuts leave no plan with a smaller
/// sum that costs as little as an aim, somewhat below the limit.
/// </summary>
internal sealed class Extreme : IGoal
{
    private const double ToleranceMw = 1e-5;

    private readonly Findings _findings;
    private readonly GridModel _model;
    private readonly Scope _scope;
    private readonly double[] _weights;
    private readonly double _aim;
    private readonly double _limit;
    private readonly List<Point> _points = [];
    private Distance _distance;
    private Point _best;
    private Point _bestValued;
    private int _seen;

    /// <param name="weights">One for each item.</param>
    /// <param name="start">A plan within the limit.</param>
    public Extreme(Findings findings, Scope scope, double[] weights, (double Aim, double Limit) costs, (double[] Plan, double Cost) start)
    {
        _findings = findings;
        _model = findings.Model;
        _scope = scope;
        _weights = weights;
        (_aim, _limit) = costs;
        _best = _bestValued = PointOf(start.Plan, start.Cost);
        _points.Add(_best);
        _distance = new(_model.Schedule, start.Plan, 0.1 * _model.Schedule.MostMw.FirstOrDefault(mw => mw > 0));
    }

    /// <summary>Of the plans that have been valued, so that its cost is a true one.</summary>
    public (double[] Plan, double Cost) Best => (_bestValued.Plan, _bestValued.Cost);

    /// <summary>Once the search has ended: no plan with a smaller sum costs as little as the aim.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public double Cutoff => _best.Sum - ToleranceMw;

    public Relaxation? Relax(Scope scope) => _findings.Master!.Furthest(scope, _weights, _aim);

    public IEnumerable<Trial> Pursue(Scope scope)
    {
        CatchUp();
        var (progress, shareLeft) = (new Progress(), 0.5);
        while (Relax(scope) is { } outer && outer.Bound < Cutoff)
        {
            var (before, level) = (_best.Sum, (_aim + _limit) / 2);
            var most = outer.Bound + (shareLeft * (before - outer.Bound));
            var nearest = _findings.Master!.Project(scope, _distance, level, (_weights, Math.Min(most, before - (2 * ToleranceMw))));
            var trial = nearest is null || nearest.Plan.Any(mw => mw is > 0 and <= BuildSchedule.NegligibleMw) ? outer.Trial : nearest;
            if (progress.IsStuck(trial, before - outer.Bound))
            {
                break;
            }

            yield return trial;
            CatchUp();
            shareLeft = before - _best.Sum >= 0.8 * (before - most) ? shareLeft / 4 : 0.5;
            _distance = _distance.MovedTo(_findings.Tried[^1].Plan);
        }
    }

    /// <summary>The whole search. It ends with the best plan, where that is a mix which has not been valued.</summary>
    public IEnumerable<Trial> Trials(CancellationToken cancellation)
    {
        CatchUp();
        var sites = _scope.ChoosesSites(_model) ? new SiteChoice(this, _model, _scope, cancellation) : null;
        foreach (var trial in sites?.Trials() ?? Pursue(_scope))
        {
            yield return trial;
        }

        CatchUp();
        Bound = Math.Min(_best.Sum, sites?.Bound ?? Relax(_scope)?.Bound ?? double.PositiveInfinity);
        if (_best.Sum < _bestValued.Sum)
        {
            yield return new(_best.Plan);
            CatchUp();
        }
    }

    private void CatchUp()
    {
        for (; _seen < _findings.Tried.Count; _seen++)
        {
            if (PointOf(_findings.Tried[_seen].Plan, _scope.CostOf(_model, _findings.Tried[_seen])) is { Cost: < double.PositiveInfinity } point)
            {
                Add(point);
            }
        }
    }

    private void Add(Point point)
    {
        _bestValued = point.Cost <= _limit && point.Sum < _bestValued.Sum ? point : _bestValued;
        _best = _bestValued.Sum <= _best.Sum ? _bestValued : _best;

        // Only plans that use the same sites can be mixed.
        var sites = _model.Schedule.Choices;
        foreach (var other in _points.Where(other => other.Plan.AsSpan(sites).SequenceEqual(point.Plan.AsSpan(sites))))
        {
            Mix(other.Cost < point.Cost ? (other, point) : (point, other));
        }

        _points.Add(point);
    }

    /// <summary>It stays a little below the limit, so that rounding does not put it above.</summary>
    private void Mix((Point Cheap, Point Dear) ends)
    {
        var (cheap, dear) = ends;
        var cost = _limit - (0.1 * (_limit - _aim));
        var share = (cost - cheap.Cost) / (dear.Cost - cheap.Cost);
        if (share is > 0 and < 1 && double.Lerp(cheap.Sum, dear.Sum, share) < _best.Sum)
        {
            _best = PointOf([.. cheap.Plan.Zip(dear.Plan, (one, other) => one + (share * (other - one)))], cost);
        }
    }

    private Point PointOf(double[] plan, double cost) => new(plan, cost, TensorPrimitives.Dot<double>(_weights, plan));

    private sealed record Point(double[] Plan, double Cost, double Sum);
}
