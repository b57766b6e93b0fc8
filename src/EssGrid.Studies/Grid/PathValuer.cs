using System.Collections.Concurrent;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Operation;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Search;

namespace EssGrid.Studies.Grid;

/// <summary>Values a plan on a path, from any thread. It keeps a workspace for each thread at work, and nothing for each path.</summary>
internal sealed class PathValuer
{
    private readonly GridModel _model;
    private readonly ConcurrentStack<PathOperator> _idle = [];
    private readonly Lazy<PathWarmStart>[] _templates;

    /// <param name="firstPath">Every path starts from this one's basis: far better than none, and the same on every silo.</param>
    public PathValuer(GridModel model, double[] firstPath)
    {
        _model = model;
        _templates = [.. model.Grids.Select(grid => new Lazy<PathWarmStart>(() => Template(grid, firstPath)))];
    }

    /// <summary>The pivots of all solves that have ended.</summary>
    public long Pivots => _idle.Sum(grid => grid.Pivots);

    /// <param name="name">The path, in a user's words.</param>
    public ScenarioValue Value(Measure measure, double[] candidate, double[] path, string name, IWarmStart? warmStart, CancellationToken cancellation)
    {
        var (index, threshold, plan) = Trial.Read(candidate);
        var epoch = _model.Schedule.Epochs[index];
        var start = warmStart as PathWarmStart ?? _templates[epoch.Stage].Value.Copy();
        var grid = _idle.TryPop(out var idle) ? idle : new PathOperator(_model);
        try
        {
            grid.Operate(_model.Grids[epoch.Stage], path, _model.Schedule.InService(index, plan), start, cancellation);
        }
        catch (ImbalanceException imbalance)
        {
            var year = _model.Problem.Horizon is null ? "" : $" of {epoch.FirstYear}";
            throw new UnsolvableStudyException($"The network cannot balance in {name}{year}: {imbalance.Message}");
        }

        var value = measure == Measure.Cut ? CutOf(grid, threshold) : OperationRecord.Of(_model, grid);

        // A solve that threw may have left its workspace half written, so only one that ended returns it.
        _idle.Push(grid);
        return value with { WarmStart = start };
    }

    private PathWarmStart Template(StageGrid stage, double[] path)
    {
        var (grid, start) = (new PathOperator(_model), new PathWarmStart());
        try
        {
            grid.Operate(stage, path, new double[_model.Fleet.Units], start, CancellationToken.None);
            _idle.Push(grid);
        }
        catch (ImbalanceException)
        {
            // The path's own solve will say so, with its name.
        }

        return start;
    }

    private ScenarioValue CutOf(PathOperator grid, double? threshold)
    {
        var length = Cut.Length(_model.Fleet.Units);
        var cuts = new double[threshold is null ? length : 2 * length];
        Cut.Write(cuts, grid.BoundWithoutStorage, grid.ProfitsPerMw);
        if (grid.Cost > threshold)
        {
            Array.Copy(cuts, 0, cuts, length, length);
        }

        return new(cuts, [grid.Cost]);
    }
}
