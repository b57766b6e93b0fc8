using System.Collections.Concurrent;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>Lends a <see cref="PathOperator"/> to each thread at work, and keeps those that are idle.</summary>
internal sealed class Workspaces
{
    private readonly ConcurrentDictionary<(GridModel Model, int Stage), ConcurrentStack<PathOperator>> _idle = [];

    /// <summary>The work of all solves that have ended.</summary>
    public (long Pivots, long FallBacks) Work =>
        (_idle.Values.Sum(idle => idle.Sum(grid => grid.Pivots)), _idle.Values.Sum(idle => idle.Sum(grid => grid.FallBacks)));

    public T Use<T>(GridModel model, int stage, Func<PathOperator, T> work)
    {
        var idle = _idle.GetOrAdd((model, stage), _ => new());
        var grid = idle.TryPop(out var kept) ? kept : new PathOperator(model, stage);
        var result = work(grid);

        // A solve that threw may have left its workspace half written, so only one that ended returns it.
        idle.Push(grid);
        return result;
    }
}
