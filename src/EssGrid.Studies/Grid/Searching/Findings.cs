using System.Numerics.Tensors;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>All that valuing plans on one sample has shown. A cut holds for any plan, so each search of the sample builds on those before.</summary>
internal sealed class Findings(GridModel model, Sample sample)
{
    private const int MostGroups = 64;

    private readonly List<Obstacle> _obstacles = [];
    private readonly List<Valued> _tried = [];

    public GridModel Model => model;

    public Sample Sample => sample;

    /// <summary>Paths are added up into so many cuts an epoch, which bounds the master and the messages whatever the sample.</summary>
    public int Groups { get; } = Math.Min(sample.Count, MostGroups);

    public IReadOnlyList<Valued> Tried => _tried;

    /// <summary>Null until some plan has let every path balance, whose cost sets its scale.</summary>
    public MasterProblem? Master { get; private set; }

    /// <summary>The imbalance that a plan can do least about; null where none was met.</summary>
    public Obstacle? WorstObstacle => _obstacles.MaxBy(obstacle => obstacle.Cut.Bound - obstacle.Cut.MostProfit(model.Schedule.MostMw));

    public Valuation[] Valuations(Trial trial)
    {
        var near = model.HasLongPeriods ? _tried.MinBy(tried => TensorPrimitives.Distance<double>(tried.Plan, trial.Plan)) : null;
        return (trial with { Near = near?.Plan }).Valuations(model, Measure.Cut, sample, Groups);
    }

    /// <param name="values">One for each epoch.</param>
    public void Absorb(Trial trial, IReadOnlyList<StageValue> values)
    {
        var cost = model.OperatingCost(sample, [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())]);
        var obstacles = WorstOfEachGroup(values);
        _tried.Add(new(trial.Plan, cost));
        if (Master is null && double.IsFinite(cost))
        {
            var risk = model.Problem.Risk is { Weight: > 0 } && sample.Count > 1 ? model.Problem.Risk : null;
            Master = WithObstacles(new(model, Groups, risk, cost + model.Schedule.CostOf(trial.Plan, ..)));
        }

        _obstacles.AddRange(obstacles);
        if (Master is not null)
        {
            obstacles.ForEach(Master.Cuts.Add);
            AddCuts(Master.Cuts, trial, values, obstacles);
        }
    }

    /// <summary>For use while there is no master. Null where the obstacles leave no plan.</summary>
    public Trial? SmallestThatMightBalance(Scope scope)
    {
        var dearestPlan = 1 + model.Schedule.CostPerMw.Select((cost, item) => cost * model.Schedule.MostMwOf(item)).Sum();
        var master = WithObstacles(new(model, groups: 1, risk: null, dearestPlan));
        return master.Project(scope, new(model.Schedule, new double[model.Schedule.Size], 1), 2 * dearestPlan) ?? master.Cheapest(scope)?.Trial;
    }

    private MasterProblem WithObstacles(MasterProblem master)
    {
        _obstacles.ForEach(master.Cuts.Add);
        return master;
    }

    private List<Obstacle> WorstOfEachGroup(IReadOnlyList<StageValue> values) =>
    [
        .. Obstacle.In(values, model.Capacities)
            .GroupBy(obstacle => (obstacle.Epoch, obstacle.Position % Groups))
            .Select(group => group.MaxBy(obstacle => Math.Abs(obstacle.Imbalance.Excess))!),
    ];

    /// <summary>A group with a path that cannot balance has no cut of its cost.</summary>
    private void AddCuts(CutPool cuts, Trial trial, IReadOnlyList<StageValue> values, List<Obstacle> obstacles)
    {
        var length = Cut.Length(model.Capacities);
        foreach (var (epoch, value) in values.Index())
        {
            var blocked = obstacles.Where(obstacle => obstacle.Epoch == epoch).Select(obstacle => obstacle.Position % Groups).ToHashSet();
            foreach (var (group, sum) in value.Sums.Index().Where(sum => !blocked.Contains(sum.Index)))
            {
                cuts.Add(new(epoch, group, trial.Plan), Cut.Read(sum, model.Capacities), ofTail: false);
                if (sum.Length > length && Groups < sample.Count && Cut.Read(sum.AsSpan(length), model.Capacities) is { Probability: > 0 } tail)
                {
                    cuts.Add(new(epoch, group, trial.Plan), tail, ofTail: true);
                }
            }
        }
    }
}

/// <param name="OperatingCost">Its present value, with the study's attitude to risk. Infinite where some path cannot balance.</param>
internal sealed record Valued(double[] Plan, double OperatingCost);
