using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Search;

/// <summary>
/// Benders decomposition in a box trust region (Linderoth and Wright 2003), one step at a time:
/// value <see cref="Next"/>, hand the values to <see cref="Absorb"/>, and repeat until there is no next.
/// </summary>
internal sealed class PlanSearch
{
    private const int MostGroups = 64;
    private const int MostStepsWithoutProgress = 300;

    private readonly GridModel _model;
    private readonly Sample _sample;
    private readonly double _gap;
    private readonly MasterProblem _master;
    private readonly Basis _localBasis = new();
    private readonly Basis _globalBasis = new();
    private readonly List<Iteration> _iterations = [];
    private double _radiusMw;
    private double _promised;

    /// <param name="start">A plan that is likely to be close; null to start from nothing.</param>
    public PlanSearch(GridModel model, Sample sample, double gap, double[]? start)
    {
        (_model, _sample, _gap) = (model, sample, gap);
        Groups = Math.Min(sample.Count, MostGroups);
        _master = new(model, Groups, model.Problem.Risk is { Weight: > 0 } risk && sample.Count > 1 ? risk : null);
        _radiusMw = (start is null ? 0.25 : 0.1) * model.Problem.Storage.SiteLimitMw;
        Best = start ?? new double[model.Schedule.Size];
        Next = new(Best);
    }

    /// <summary>Paths are added up into so many cuts an epoch, which bounds the master and the messages whatever the sample.</summary>
    public int Groups { get; }

    /// <summary>Null once the bounds have met, or can come no closer.</summary>
    public Trial? Next { get; private set; }

    public double[] Best { get; private set; }

    public double UpperBound { get; private set; } = double.PositiveInfinity;

    public double LowerBound { get; private set; } = double.NegativeInfinity;

    public double Gap => RelativeGap(LowerBound, UpperBound);

    public IReadOnlyList<Iteration> Iterations => _iterations;

    private bool IsStalled => _iterations.Count > MostStepsWithoutProgress && Gap > 0.999 * _iterations[^MostStepsWithoutProgress].Gap;

    public static double RelativeGap(double lower, double upper) => lower >= upper ? 0 : (upper - lower) / Math.Max(1, Math.Abs(upper));

    public Valuation[] Valuations(Trial trial) => trial.Valuations(_model, Measure.Cut, _sample, Groups);

    /// <param name="values">One for each epoch.</param>
    public void Absorb(Trial trial, IReadOnlyList<StageValue> values)
    {
        foreach (var (epoch, value) in values.Index())
        {
            AddCuts(epoch, value);
        }

        var cost = _model.TotalCost(trial.Plan, _sample, [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())]);
        AdaptRadius(cost);
        if (cost < UpperBound)
        {
            (Best, UpperBound) = (trial.Plan, cost);
        }

        LowerBound = Math.Max(LowerBound, _master.Solve(_globalBasis, Best, double.PositiveInfinity, UpperBound).Bound);
        _iterations.Add(new(_iterations.Count + 1, Math.Min(LowerBound, UpperBound), UpperBound, Gap, cost, trial.Plan.Sum()));
        Next = Gap <= _gap || IsStalled ? null : Propose();
    }

    private void AddCuts(int epoch, StageValue value)
    {
        var units = _model.Fleet.Units;
        foreach (var (group, sum) in value.Sums.Index())
        {
            _master.Add(epoch, group, Cut.Read(sum, units), ofTail: false);
            if (sum.Length > Cut.Length(units) && Groups < _sample.Count && Cut.Read(sum.AsSpan(Cut.Length(units)), units) is { Probability: > 0 } tail)
            {
                _master.Add(epoch, group, tail, ofTail: true);
            }
        }
    }

    private void AdaptRadius(double cost)
    {
        if (_iterations.Count > 0)
        {
            var delivered = (UpperBound - cost) / _promised;
            _radiusMw = Math.Min(_model.Problem.Storage.SiteLimitMw, _radiusMw * (delivered > 0.5 ? 2 : delivered < 0 ? 0.5 : 1));
        }
    }

    private Trial Propose()
    {
        while (true)
        {
            var local = _master.Solve(_localBasis, Best, _radiusMw, UpperBound);
            _promised = UpperBound - local.Bound;
            if (_promised >= 0.1 * _gap * Math.Abs(UpperBound) || _radiusMw >= _model.Problem.Storage.SiteLimitMw)
            {
                return local.Trial;
            }

            _radiusMw *= 2;
        }
    }
}
