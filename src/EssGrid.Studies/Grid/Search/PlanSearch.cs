using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Search;

/// <summary>
/// Benders decomposition by the level method (Lemaréchal, Nemirovskii and Nesterov 1995), one step at a time:
/// value <see cref="Next"/>, hand the values to <see cref="Absorb"/>, and repeat until there is no next.
/// </summary>
internal sealed class PlanSearch
{
    private const int MostGroups = 64;
    private const int MostStepsWithoutProgress = 300;

    private readonly GridModel _model;
    private readonly Sample _sample;
    private readonly double _gap;
    private readonly List<Iteration> _iterations = [];
    private MasterProblem? _master;
    private Distance _distance;
    private double _level = double.NaN;
    private double _shareLeft;
    private double _reach;

    /// <param name="start">A plan that is likely to be close; null to start from nothing.</param>
    public PlanSearch(GridModel model, Sample sample, double gap, double[]? start)
    {
        (_model, _sample, _gap) = (model, sample, gap);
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
        var cost = _model.TotalCost(trial.Plan, _sample, [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())]);
        _master ??= new(_model, Groups, _model.Problem.Risk is { Weight: > 0 } risk && _sample.Count > 1 ? risk : null, cost);
        foreach (var (epoch, value) in values.Index())
        {
            AddCuts(_master, epoch, value);
        }

        var promiseKept = UpperBound - cost >= 0.8 * (UpperBound - _level);
        _distance = _iterations.Count == 0 ? _distance : _distance.MovedTo(trial.Plan);
        if (cost < UpperBound)
        {
            (Best, UpperBound) = (trial.Plan, cost);
        }

        var lowest = _master.Minimise(UpperBound);
        LowerBound = Math.Max(LowerBound, lowest.LowerBound);
        _iterations.Add(new(_iterations.Count + 1, Math.Min(LowerBound, UpperBound), UpperBound, Gap, cost, trial.Plan.Sum()));
        _level = NextLevel(promiseKept);
        Next = Gap <= _gap || IsStalled ? null : _master.Project(_distance, _level, UpperBound) ?? lowest.Trial;
    }

    private void AddCuts(MasterProblem master, int epoch, StageValue value)
    {
        var units = _model.Fleet.Units;
        foreach (var (group, sum) in value.Sums.Index())
        {
            master.Add(epoch, group, Cut.Read(sum, units), ofTail: false);
            if (sum.Length > Cut.Length(units) && Groups < _sample.Count && Cut.Read(sum.AsSpan(Cut.Length(units)), units) is { Probability: > 0 } tail)
            {
                master.Add(epoch, group, tail, ofTail: true);
            }
        }
    }

    /// <summary>Aims halfway between the bounds, and ever closer to the lower one while the cuts keep their promises.</summary>
    private double NextLevel(bool promiseKept)
    {
        _shareLeft = promiseKept ? _shareLeft / 3 : 0.5;
        _reach *= promiseKept ? 4 : 1;
        var gap = UpperBound - LowerBound;
        var left = Math.Max(_shareLeft * gap, Math.Min(0.5 * gap, 0.8 * _gap * Math.Abs(UpperBound)));
        return Math.Max(LowerBound + left, UpperBound - (_reach * Math.Max(1, Math.Abs(UpperBound))));
    }
}
