using System.Numerics.Tensors;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// Benders decomposition by the level method (Lemaréchal, Nemirovskii and Nesterov 1995), one step at a time:
/// value <see cref="Next"/>, hand the values to <see cref="Absorb"/>, and repeat until there is no next.
/// Until some plan lets every path balance, it looks for the smallest that might. Where storage is free, it ends by looking for the
/// smallest plan that is as good as the best.
/// </summary>
internal sealed class PlanSearch
{
    private const int MostGroups = 64;
    private const int MostStepsWithoutProgress = 300;

    private readonly GridModel _model;
    private readonly Sample _sample;
    private readonly double _gap;
    private readonly bool _trims;
    private readonly List<Iteration> _iterations = [];
    private readonly List<Obstacle> _obstacles = [];
    private readonly List<double[]> _tried = [];
    private MasterProblem? _master;
    private Distance _distance;
    private double _level = double.NaN;
    private double _shareLeft;
    private double _reach;
    private int _trimmingSteps;

    /// <param name="start">A plan that is likely to be close; null to start from nothing.</param>
    public PlanSearch(GridModel model, Sample sample, double gap, double[]? start)
    {
        _model = model;
        _sample = sample;
        _trims = model.HasFreeStorage;

        // The other half of the gap is the room that a smaller plan may take.
        _gap = _trims ? gap / 2 : gap;
        Groups = Math.Min(sample.Count, MostGroups);

        // The first lower bound is far too low to aim by, so from a good start the first steps ask for little.
        _reach = start is null ? double.PositiveInfinity : Math.Max(1e-3, 10 * gap);
        Best = start ?? new double[model.Schedule.Size];
        _distance = new(Best, (start is null ? 0.25 : 0.1) * model.Problem.Storage.SiteLimitMw);
        Next = new(Best);
    }

    /// <summary>Paths are added up into so many cuts an epoch, which bounds the master and the messages whatever the sample.</summary>
    public int Groups { get; }

    /// <summary>Null once the bounds have met, or can come no closer.</summary>
    public Trial? Next { get; private set; }

    public double[] Best { get; private set; }

    /// <summary>Infinite while no plan has let every path balance.</summary>
    public double UpperBound { get; private set; } = double.PositiveInfinity;

    public double LowerBound { get; private set; } = double.NegativeInfinity;

    public double Gap => RelativeGap(LowerBound, UpperBound);

    public IReadOnlyList<Iteration> Iterations => _iterations;

    /// <summary>The imbalance that storage can do least about; null where none was met.</summary>
    public Obstacle? WorstObstacle =>
        _obstacles.MaxBy(obstacle => obstacle.Cut.Bound - (_model.Problem.Storage.SiteLimitMw * obstacle.Cut.ProfitsPerMw.Sum()));

    private Distance FromNothing => new(new double[_model.Schedule.Size], 1);

    /// <summary>Where units are committed, a long step changes which of them run, and that takes many pivots.</summary>
    private double FirstShareLeft => _model.Problem.ThermalUnits.Any(unit => unit.Options is { IsCommitted: true }) ? 2.0 / 3 : 0.5;

    private bool IsStalled => _iterations.Count > MostStepsWithoutProgress && !(Gap < 0.999 * _iterations[^MostStepsWithoutProgress].Gap);

    public static double RelativeGap(double lower, double upper) =>
        lower >= upper ? 0 : double.IsFinite(upper) ? (upper - lower) / Math.Max(1, Math.Abs(upper)) : double.PositiveInfinity;

    public Valuation[] Valuations(Trial trial)
    {
        var near = _model.HasLongPeriods ? _tried.MinBy(tried => TensorPrimitives.Distance<double>(tried, trial.Plan)) : null;
        return (trial with { Near = near }).Valuations(_model, Measure.Cut, _sample, Groups);
    }

    public PriceMix Prices() => _master is null ? PriceMix.None : PriceMix.Of(_model, _sample.Count, Groups, _master.BindingCuts);

    /// <param name="values">One for each epoch.</param>
    public void Absorb(Trial trial, IReadOnlyList<StageValue> values)
    {
        var cost = _model.TotalCost(trial.Plan, _sample, [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())]);
        var obstacles = WorstOfEachGroup(values);
        _obstacles.AddRange(obstacles);
        _tried.Add(trial.Plan);
        if (_master is null && double.IsPositiveInfinity(cost))
        {
            Record(trial, cost);
            Next = IsStalled ? null : SmallestThatMightBalance(last: trial);
            return;
        }

        var master = Learn(trial, values, obstacles, cost);
        Next = _trimmingSteps > 0 ? Trim(master, trial, cost) : Step(master, trial, cost);
    }

    private List<Obstacle> WorstOfEachGroup(IReadOnlyList<StageValue> values) =>
    [
        .. Obstacle.In(values, _model.Fleet.Units)
            .GroupBy(obstacle => (obstacle.Epoch, obstacle.Position % Groups))
            .Select(group => group.MaxBy(obstacle => Math.Abs(obstacle.Imbalance.Excess))!),
    ];

    private Trial? SmallestThatMightBalance(Trial last)
    {
        var dearestPlan = 1 + (_model.Schedule.CostPerMw.Sum() * _model.Problem.Storage.SiteLimitMw);
        var master = new MasterProblem(_model, groups: 1, risk: null, dearestPlan);
        _obstacles.ForEach(master.Add);
        var next = master.Project(FromNothing, 2 * dearestPlan, dearestPlan) ?? master.Minimise(dearestPlan)?.Trial;
        return next is null || next.Plan.SequenceEqual(last.Plan) ? null : next;
    }

    /// <summary>A group with a path that cannot balance has no cut of its cost.</summary>
    private MasterProblem Learn(Trial trial, IReadOnlyList<StageValue> values, List<Obstacle> obstacles, double cost)
    {
        var isNew = _master is null;
        _master ??= new(_model, Groups, _model.Problem.Risk is { Weight: > 0 } risk && _sample.Count > 1 ? risk : null, cost);
        (isNew ? _obstacles : obstacles).ForEach(_master.Add);
        var units = _model.Fleet.Units;
        foreach (var (epoch, value) in values.Index())
        {
            var blocked = obstacles.Where(obstacle => obstacle.Epoch == epoch).Select(obstacle => obstacle.Position % Groups).ToHashSet();
            foreach (var (group, sum) in value.Sums.Index().Where(sum => !blocked.Contains(sum.Index)))
            {
                _master.Add(new(epoch, group, trial.Plan), Cut.Read(sum, units), ofTail: false);
                if (sum.Length > Cut.Length(units) && Groups < _sample.Count && Cut.Read(sum.AsSpan(Cut.Length(units)), units) is { Probability: > 0 } tail)
                {
                    _master.Add(new(epoch, group, trial.Plan), tail, ofTail: true);
                }
            }
        }

        return _master;
    }

    private Trial? Step(MasterProblem master, Trial trial, double cost)
    {
        var promiseKept = UpperBound - cost >= 0.8 * (UpperBound - _level);
        _distance = _iterations.Count == 0 ? _distance : _distance.MovedTo(trial.Plan);
        if (cost < UpperBound)
        {
            (Best, UpperBound) = (trial.Plan, cost);
        }

        var lowest = master.Minimise(UpperBound)
            ?? throw new InvalidOperationException("The master problem, which the best plan so far solves, was not solved.");
        LowerBound = Math.Max(LowerBound, lowest.LowerBound);
        Record(trial, cost);
        _level = NextLevel(promiseKept);
        if (Gap > _gap && !IsStalled)
        {
            // Crumbs are not reported, and beside a shortage even they have a price. The master's own optimum seldom has any.
            var nearest = master.Project(_distance, _level, UpperBound);
            return nearest is null || nearest.Plan.Any(mw => mw is > 0 and <= BuildSchedule.NegligibleMw) ? lowest.Trial : nearest;
        }

        return _trims && Gap <= _gap ? SmallestAsGood(master) : null;
    }

    /// <summary>Each trial is no larger than any plan that costs as little as the best, so the first within the gap is the answer.</summary>
    private Trial? Trim(MasterProblem master, Trial trial, double cost)
    {
        var isAnswer = RelativeGap(LowerBound, cost) <= (2 * _gap) + 1e-8 && trial.Plan.Sum() < Best.Sum();
        if (isAnswer)
        {
            (Best, UpperBound) = (trial.Plan, cost);
        }

        Record(trial, cost);
        return isAnswer ? null : SmallestAsGood(master);
    }

    private Trial? SmallestAsGood(MasterProblem master)
    {
        var level = UpperBound + (1e-10 * Math.Max(1, Math.Abs(UpperBound)));
        var next = ++_trimmingSteps > MostStepsWithoutProgress ? null : master.Project(FromNothing, level, level);
        return next?.Plan.Sum() < (1 - 1e-6) * Best.Sum() ? next : null;
    }

    private void Record(Trial trial, double cost) =>
        _iterations.Add(new(_iterations.Count + 1, Math.Min(LowerBound, UpperBound), UpperBound, Gap, cost, trial.Plan.Sum()));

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
