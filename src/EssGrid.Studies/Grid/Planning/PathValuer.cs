using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>Values a plan in a scenario, from any thread, and chooses the basis that each solve starts from.</summary>
internal sealed class PathValuer
{
    private readonly GridModel _model;
    private readonly Workspaces _workspaces = new();
    private readonly KeptBases _bases = new();

    /// <summary>Every short path starts from the first one's basis: far better than none, and the same on every silo.</summary>
    private readonly Lazy<PathWarmStart>[] _templates;

    public PathValuer(GridModel model)
    {
        _model = model;
        _templates = [.. model.Grids.Select((_, stage) => new Lazy<PathWarmStart>(() => Template(stage)))];
    }

    /// <inheritdoc cref="Workspaces.Work"/>
    public (long Pivots, long FallBacks) Work => _workspaces.Work;

    public void Prepare() => _ = _model.HasLongPeriods ? null : _templates[0].Value;

    /// <summary><see cref="Measure.Cut"/>.</summary>
    public ScenarioValue CutOf(IReadOnlyList<double[]> candidates, Scenario scenario, IWarmStart? warmStart, CancellationToken cancellation)
    {
        var (epoch, threshold, plan) = Trial.Read(candidates[0]);
        var run = RunOf(scenario, epoch, plan, cancellation);
        if (candidates is [_, var near])
        {
            warmStart = Kept(run, _model.Schedule.InService(epoch, near)) ?? warmStart;
        }
        else if (_model.HasLongPeriods && plan.Any(mw => mw > 0))
        {
            // From the grid without storage to a first plan is further than from that plan's weeks.
            warmStart = null;
        }

        return WithWorkspace(run, warmStart, (grid, start) =>
        {
            var length = Cut.Length(_model.Capacities);
            var cuts = new double[threshold is null ? length : 2 * length];
            if (grid.Operate(scenario.Values, run.Capacities, start, cancellation) is { } imbalance)
            {
                return new(cuts, Obstacle.Write(imbalance, grid));
            }

            if (_model.HasLongPeriods && scenario.Number is { } number)
            {
                _bases.Keep(number, run.Stage, run.Capacities, start);
            }

            Cut.Of(grid).Write().CopyTo(cuts, 0);
            if (grid.Cost > threshold)
            {
                Array.Copy(cuts, 0, cuts, length, length);
            }

            return new(cuts, [grid.Cost]);
        });
    }

    /// <summary><see cref="Measure.Operation"/>.</summary>
    public ScenarioValue OperationOf(OperationRequest request, Scenario scenario, IWarmStart? warmStart, CancellationToken cancellation)
    {
        var run = RunOf(scenario, request.Epoch, request.Plan, cancellation);
        var (layout, number) = (new OperationLayout(_model), scenario.Number!.Value);
        return WithWorkspace(run, Kept(run, run.Capacities) ?? warmStart, (grid, start) =>
        {
            if (grid.Operate(scenario.Values, run.Capacities, start, cancellation) is { } imbalance)
            {
                return new(layout.Unknown(), Obstacle.Write(imbalance, grid));
            }

            var (year, outcome) = new OperationRecorder(scenario.Model, grid, run.Capacities).Record();
            var schedule = _model.HasLongPeriods && request.Epoch == _model.Timeline.Likeliest && request.IsFirst(number)
                ? UnitSchedule.Record(grid)
                : null;
            var prices = BlendPrices(request, run, grid, start);
            year = year with { MeanPrices = prices.MeanPrices, EarningsPerMw = prices.EarningsPerMw };
            outcome = request.KeepsPrices(number) ? outcome with { Prices = [.. prices.Points], Schedule = schedule } : outcome with { Overloads = [] };
            return scenario.Model == _model
                ? new(layout.Pack(year), layout.Pack(outcome))
                : new(layout.Pack(year.WithLeapDay()), layout.Pack(outcome.WithLeapDay()));
        });
    }

    /// <param name="grid">Holds the plan's operation, and afterwards another.</param>
    private PriceBlend BlendPrices(OperationRequest request, Run run, PathOperator grid, PathWarmStart start)
    {
        var prices = new PriceBlend(_model, grid, run.Capacities);
        var sources = request.PriceSources(run.Scenario.Number!.Value, run.Capacities).ToList();
        if (sources.Count == 0)
        {
            prices.Add(1);
        }

        // The path's own warm start stays with the plan. A source made a cut, so the path balances with it.
        var roaming = start.Copy();
        foreach (var (source, weight, profits) in sources)
        {
            roaming = Kept(run, source) ?? roaming;
            CutPrices.Find(source, profits, run.Capacities, _model.HasLongPeriods, Operate, share => prices.Add(share * weight));
        }

        return prices;

        double[] Operate(double[] at)
        {
            grid.Operate(run.Scenario.Values, at, roaming, run.Cancellation);
            return grid.ProfitsPerMw;
        }
    }

    private Run RunOf(Scenario scenario, int epoch, double[] plan, CancellationToken cancellation) =>
        new(scenario, _model.Schedule.Epochs[epoch].Stage, _model.Schedule.InService(epoch, plan), cancellation);

    private PathWarmStart? Kept(Run run, double[] capacities) => run.Scenario.Number is { } number ? _bases.Find(number, run.Stage, capacities) : null;

    private ScenarioValue WithWorkspace(Run run, IWarmStart? warmStart, Func<PathOperator, PathWarmStart, ScenarioValue> value)
    {
        var start = warmStart as PathWarmStart ?? (_model.HasLongPeriods ? null : _templates[run.Stage].Value.Copy());
        return _workspaces.Use(run.Scenario.Model, run.Stage, grid =>
        {
            start ??= new WeeklyStart(_workspaces, run).For(grid);
            return value(grid, start) with { WarmStart = start };
        });
    }

    private PathWarmStart Template(int stage) => _workspaces.Use(_model, stage, grid =>
    {
        var start = new PathWarmStart();
        grid.Operate(_model.Scenarios.Open(0).Values, new double[_model.Capacities], start, CancellationToken.None);
        return start;
    });
}
