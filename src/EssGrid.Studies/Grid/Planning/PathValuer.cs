using System.Collections.Concurrent;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>Values a plan on a path, from any thread. It keeps a workspace for each stage and thread at work, and nothing for each path.</summary>
internal sealed class PathValuer
{
    private readonly GridModel _model;
    private readonly ConcurrentStack<PathOperator>[] _idle;

    /// <summary>Every path starts from the first one's basis: far better than none, and the same on every silo.</summary>
    private readonly Lazy<PathWarmStart>[] _templates;

    public PathValuer(GridModel model)
    {
        _model = model;
        _idle = [.. model.Grids.Select(_ => new ConcurrentStack<PathOperator>())];
        _templates = [.. model.Grids.Select((_, stage) => new Lazy<PathWarmStart>(() => Template(stage)))];
    }

    /// <summary>The work of all solves that have ended.</summary>
    public (long Pivots, long FallBacks) Work =>
        (_idle.Sum(stage => stage.Sum(grid => grid.Pivots)), _idle.Sum(stage => stage.Sum(grid => grid.FallBacks)));

    public void Prepare() => _ = _templates[0].Value;

    /// <summary><see cref="Measure.Cut"/>.</summary>
    public ScenarioValue CutOf(double[] candidate, double[] path, IWarmStart? warmStart, CancellationToken cancellation)
    {
        var (epoch, threshold, plan) = Trial.Read(candidate);
        return WithWorkspace(epoch, warmStart, (grid, start) =>
        {
            var length = Cut.Length(_model.Fleet.Units);
            var cuts = new double[threshold is null ? length : 2 * length];
            if (grid.Operate(path, _model.Schedule.InService(epoch, plan), start, cancellation) is { } imbalance)
            {
                return new(cuts, Obstacle.Write(imbalance, grid));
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
    public ScenarioValue OperationOf(OperationRequest request, int scenario, double[] path, IWarmStart? warmStart, CancellationToken cancellation) =>
        WithWorkspace(request.Epoch, warmStart, (grid, start) =>
        {
            var capacities = _model.Schedule.InService(request.Epoch, request.Plan);
            var layout = new OperationLayout(_model, request.Epoch);
            if (grid.Operate(path, capacities, start, cancellation) is { } imbalance)
            {
                return new(layout.Unknown(), Obstacle.Write(imbalance, grid));
            }

            var (year, outcome) = new OperationRecorder(_model, grid).Record();
            var prices = new PriceBlend(grid, capacities);
            var sources = request.PriceSources(scenario, capacities).ToList();
            if (sources.Count == 0)
            {
                prices.Add(1);
            }

            // The path's own warm start stays with the plan. A source made a cut, so the path balances with it.
            var roaming = start.Copy();
            foreach (var (source, weight, profits) in sources)
            {
                CutPrices.Find(source, profits, capacities, Operate, share => prices.Add(share * weight));
            }

            return new(
                layout.Pack(year with { MeanPrices = prices.MeanPrices, EarningsPerMw = prices.EarningsPerMw }),
                OperationLayout.Pack(request.KeepsPrices(scenario) ? outcome with { Prices = [.. prices.Points] } : outcome));

            double[] Operate(double[] at)
            {
                grid.Operate(path, at, roaming, cancellation);
                return grid.ProfitsPerMw;
            }
        });

    private ScenarioValue WithWorkspace(int epoch, IWarmStart? warmStart, Func<PathOperator, PathWarmStart, ScenarioValue> value)
    {
        var stage = _model.Schedule.Epochs[epoch].Stage;
        var start = warmStart as PathWarmStart ?? _templates[stage].Value.Copy();
        var grid = _idle[stage].TryPop(out var idle) ? idle : new PathOperator(_model, stage);
        var result = value(grid, start);

        // A solve that threw may have left its workspace half written, so only one that ended returns it.
        _idle[stage].Push(grid);
        return result with { WarmStart = start };
    }

    private PathWarmStart Template(int stage)
    {
        var grid = new PathOperator(_model, stage);
        var start = new PathWarmStart();
        grid.Operate(_model.PathOf(0), new double[_model.Fleet.Units], start, CancellationToken.None);
        _idle[stage].Push(grid);
        return start;
    }
}
