using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Search;

/// <summary>Finds and prices plans on the engine's grains.</summary>
internal sealed class Planner(GridModel model, ISearchContext context)
{
    private const int PathsWorthAHeadStart = 100;
    private const double HeadStartGap = 5e-3;

    /// <summary>The best plan for a sample. After a stop, it is the best so far: at least one plan is always tried, so there are bounds.</summary>
    /// <param name="phase">In a user's words. It also names the search in the checkpoint.</param>
    /// <param name="start">A plan that is likely to be close.</param>
    public async Task<Sizing> SizeAsync(string phase, Sample sample, double[]? start)
    {
        var extensive = model.Problem.Solver.Method == SolverMethod.Extensive ? await SolveExtensiveFormAsync(phase, sample) : null;
        return extensive ?? await DecomposeAsync(phase, sample, model.Problem.Solver.Gap, start);
    }

    /// <summary>Each path's operating cost under a plan, epoch by epoch.</summary>
    public async Task<double[][]> OperatingCostsAsync(string phase, double[] plan, Sample sample, CancellationToken cancellation)
    {
        var values = await ValueAsync(phase, new Trial(plan).Valuations(model, Measure.Cut, sample), cancellation);
        return [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())];
    }

    public async Task<double> PriceAsync(string phase, double[] plan, Sample sample, CancellationToken cancellation) =>
        model.TotalCost(plan, sample, await OperatingCostsAsync(phase, plan, sample, cancellation));

    /// <summary>Takes a measure that needs no plan and knows no stages.</summary>
    public async Task<StageValue> MeasureAsync(string phase, Measure measure, Sample sample, double[] argument, CancellationToken cancellation) =>
        (await ValueAsync(phase, [new(0, (int)measure, sample.Paths, sample.Probabilities, [argument])], cancellation))[0];

    public Task<IReadOnlyList<StageValue>> ValueAsync(string phase, Valuation[] valuations, CancellationToken cancellation)
    {
        context.Report(new(phase));
        return context.ValueAsync(phase, valuations, cancellation);
    }

    private async Task<Sizing> DecomposeAsync(string phase, Sample sample, double gap, double[]? start)
    {
        // The first steps are long and costly, and a part of the sample points the same way as the whole.
        if (start is null && sample.Count >= PathsWorthAHeadStart)
        {
            var part = sample.Likeliest(sample.Count / 4);
            start = (await DecomposeAsync($"finding a start on {part.Count} paths", part, Math.Max(gap, HeadStartGap), null)).Plan;
        }

        var search = new PlanSearch(model, sample, gap, start);
        var label = $"{phase}/{sample.Count} paths/{search.Groups} groups";
        foreach (var round in context.Recall(label))
        {
            search.Absorb(Trial.From(round), round.Values);
        }

        context.Report(new(phase));
        try
        {
            while (search.Next is { } trial)
            {
                var cancellation = search.Iterations.Count == 0 ? CancellationToken.None : context.Stopping;
                search.Absorb(trial, await context.ValueAsync(label, search.Valuations(trial), cancellation));
                context.Report(new(phase, search.LowerBound, search.UpperBound, search.Gap));
            }
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested && search.Iterations.Count > 0)
        {
            // The best plan so far is the answer.
        }

        return new(search.Best, search.UpperBound, search.LowerBound, [.. search.Iterations], Stopped: search.Next is not null);
    }

    /// <summary>Null after a stop, since an interior point is no plan.</summary>
    private async Task<Sizing?> SolveExtensiveFormAsync(string phase, Sample sample)
    {
        try
        {
            var solved = await MeasureAsync(
                $"{phase} by the extensive form", Measure.ExtensiveForm, Sample.Even(0, 1), sample.Write(), context.Stopping);
            var (cost, plan) = (solved.Kept[0][0], solved.Kept[0][1..]);
            return new(plan, cost, cost, [new(1, cost, cost, 0, cost, plan.Sum())], Stopped: false);
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return null;
        }
    }
}

internal sealed record Sizing(double[] Plan, double Cost, double LowerBound, ImmutableArray<Iteration> Iterations, bool Stopped);
