using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// The search for the best plan of a scope. Where sites are chosen, it first takes them in shares. Where something is free, it ends by
/// looking for the smallest plan that is as good as the best.
/// </summary>
internal sealed class PlanSearch
{
    /// <summary>With sites in shares the search only gathers cuts, and a first bound.</summary>
    private const double GapOfShares = 2e-4;

    /// <summary>From here on a search that is stopped has a fair plan with whole sites to show.</summary>
    private const double GapOfGuess = 1e-2;

    private const int MostFruitlessProbes = 4;

    private readonly Findings _findings;
    private readonly GridModel _model;
    private readonly Scope _scope;
    private readonly double _gap;
    private readonly double[]? _start;
    private readonly LeastCost _cheapest;
    private LeastCost? _inShares;
    private SiteChoice? _sites;
    private Extreme? _smallest;

    /// <param name="start">A plan that is likely to be close; null to start from nothing, or from the best that has been found.</param>
    public PlanSearch(Findings findings, Scope scope, double gap, double[]? start)
    {
        _findings = findings;
        _model = findings.Model;
        _scope = scope;
        _start = start;

        // The other half of the gap is the room that a smaller plan may take.
        _gap = _model.HasFreeCapacity ? gap / 2 : gap;
        _cheapest = new(findings, scope, _gap, First, isClose: start is not null);
        _cheapest.CatchUp();
    }

    public double[] Best => _smallest?.Best.Plan ?? _cheapest.Best;

    /// <summary>Infinite while no plan has let every path balance.</summary>
    public double UpperBound => _smallest?.Best.Cost ?? _cheapest.UpperBound;

    public double LowerBound => Math.Min(
        UpperBound, _inShares is null ? _cheapest.LowerBound : Math.Max(_inShares.LowerBound, _sites?.Bound ?? double.NegativeInfinity));

    public double Gap => RelativeGap(LowerBound, UpperBound);

    private double[] First => _start ?? _scope.Batteries ?? new double[_model.Schedule.Size];

    public static double RelativeGap(double lower, double upper) =>
        !double.IsFinite(upper) ? double.PositiveInfinity : lower >= upper ? 0 : (upper - lower) / Math.Max(1, Math.Abs(upper));

    /// <inheritdoc cref="IGoal.Pursue" path="/summary"/>
    public IEnumerable<Trial> Trials(CancellationToken cancellation)
    {
        Trial[] first = _start is null && double.IsFinite(UpperBound) ? [] : [new(First)];
        return first.Concat(_scope.ChoosesSites(_model) ? ChooseSites(cancellation) : _cheapest.Pursue(_scope)).Concat(Trim(cancellation));
    }

    /// <summary>The prices at which the best plan is best, among those with its sites.</summary>
    public PriceMix Prices()
    {
        var scope = _scope.ChoosesSites(_model) ? _scope.WithSitesOf(_model, Best) : _scope;
        return PriceMix.Of(_model, _findings.Sample.Count, _findings.Groups, _findings.Master!.BindingCuts(scope));
    }

    private IEnumerable<Trial> ChooseSites(CancellationToken cancellation)
    {
        var relaxed = _scope with { SitesInShares = true };
        _inShares = new(_findings, relaxed, Math.Max(_gap, GapOfShares), First, isClose: _start is not null);
        var (hasGuessed, fruitless) = (false, 0);
        foreach (var trial in _inShares.Pursue(relaxed))
        {
            _cheapest.CatchUp();
            if (!hasGuessed && RelativeGap(_inShares.LowerBound, _inShares.UpperBound) < GapOfGuess)
            {
                hasGuessed = true;
                foreach (var guess in SiteChoice.Guess(_cheapest, _model, _scope))
                {
                    yield return guess;
                }

                _cheapest.CatchUp();
            }

            // A probe costs a little more than its trial, which can be more than the gap that is left.
            var before = _inShares.UpperBound;
            yield return double.IsFinite(before) && fruitless < MostFruitlessProbes ? SiteChoice.Probe(_model, trial) : trial;
            _inShares.CatchUp();
            fruitless = RelativeGap(_inShares.UpperBound, before) > GapOfShares / 10 ? 0 : fruitless + 1;
        }

        _cheapest.CatchUp();
        _sites = double.IsFinite(_inShares.UpperBound) ? new(_cheapest, _model, _scope, cancellation) : null;
        foreach (var trial in _sites?.Trials() ?? [])
        {
            yield return trial;
        }
    }

    private IEnumerable<Trial> Trim(CancellationToken cancellation)
    {
        if (!_model.HasFreeCapacity || Gap > _gap)
        {
            yield break;
        }

        var scale = Math.Max(1, Math.Abs(UpperBound));
        var (aim, limit) = (UpperBound + (1e-10 * scale), LowerBound + (((2 * _gap) + 1e-8) * scale));
        double[] weights = [.. Best.Select((_, item) => item < _model.Schedule.Additions.End.Value ? _model.Schedule.NodeOf(item).Probability : 0)];
        _smallest = new(_findings, _scope, weights, (aim, limit), (Best, UpperBound));
        foreach (var trial in _smallest.Trials(cancellation))
        {
            yield return trial;
        }
    }
}
