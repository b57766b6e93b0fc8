using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>Finds and prices plans on the engine's grains.</summary>
internal sealed class Planner(GridModel model, ISearchContext context)
{
    private const int PathsWorthAHeadStart = 100;
    private const double HeadStartGap = 5e-3;

    /// <summary>The round with which version 0.1.0 began every search, as its checkpoints name it.</summary>
    private const string FirstLabelOfModel1 = "running the grid without storage";

    private readonly List<string> _warnings = [];

    /// <summary>What the search has to tell, beyond its answer.</summary>
    public IEnumerable<string> Warnings => HasStartedOver ? _warnings.Distinct().Prepend(StartedOver) : _warnings.Distinct();

    private static string StartedOver =>
        "The search started over. Its checkpoint is from EssGrid 0.1.0, whose batteries at buses could charge and discharge at full "
        + "power at once and did not count their losses, so the cuts in it do not hold.";

    /// <summary>Rounds are replayed by their label, so those of a model that has been corrected carry its number.</summary>
    private string ModelLabel => model.Problem.Storage.Buses is null ? "" : "/model 2";

    private bool HasStartedOver => ModelLabel.Length > 0 && context.Recall(FirstLabelOfModel1).Count > 0;

    /// <summary>The best plan for a sample. After a stop, it is the best so far: the search goes on until it has one, so there are bounds.</summary>
    /// <param name="phase">In a user's words. It also names the search in the checkpoint.</param>
    /// <param name="start">A plan that is likely to be close.</param>
    /// <exception cref="UnsolvableStudyException">No plan lets every path balance.</exception>
    public async Task<Sizing> SizeAsync(string phase, Sample sample, double[]? start)
    {
        var extensive = model.Problem.Solver.Method == SolverMethod.Extensive ? await SolveExtensiveFormAsync(phase, sample) : null;
        return extensive ?? await DecomposeAsync(phase, sample, model.Problem.Solver.Gap, start);
    }

    /// <summary>Each path's operating cost under a plan, epoch by epoch. It is infinite, with a warning, where the path cannot balance.</summary>
    public async Task<double[][]> OperatingCostsAsync(string phase, double[] plan, Sample sample, CancellationToken cancellation)
    {
        var values = await ValueAsync(phase, new Trial(plan).Valuations(model, Measure.Cut, sample), cancellation);
        if (Obstacle.In(values, model.Fleet.Units).FirstOrDefault() is { } obstacle)
        {
            _warnings.Add($"There is no figure from {phase}, since the network then cannot balance {obstacle.Explain(model, sample)}");
        }

        return [.. values.Select(value => value.Kept.Select(kept => kept[0]).ToArray())];
    }

    /// <summary>NaN, with a warning, where some path cannot balance.</summary>
    public async Task<double> PriceAsync(string phase, double[] plan, Sample sample, CancellationToken cancellation)
    {
        var cost = model.TotalCost(plan, sample, await OperatingCostsAsync(phase, plan, sample, cancellation));
        return double.IsFinite(cost) ? cost : double.NaN;
    }

    /// <summary>Takes a measure that needs no plan and knows no stages.</summary>
    public async Task<StageValue> MeasureAsync(string phase, Measure measure, Sample sample, double[] argument, CancellationToken cancellation) =>
        (await ValueAsync(phase, [new(0, (int)measure, sample.Paths, sample.Probabilities, [argument])], cancellation))[0];

    /// <param name="layout">Names the layout of the answer in the checkpoint, where it has had several.</param>
    public Task<IReadOnlyList<StageValue>> ValueAsync(string phase, Valuation[] valuations, CancellationToken cancellation, string layout = "")
    {
        context.Report(new(Shown(phase)));
        return context.ValueAsync(phase + layout + ModelLabel, valuations, cancellation);
    }

    private string Shown(string phase) => HasStartedOver ? $"starting over on a corrected model: {phase}" : phase;

    /// <summary>The first steps are long and costly, and a part of the sample, or its weeks one by one, point the same way as the whole.</summary>
    private async Task<double[]?> HeadStartAsync(Sample sample, double gap)
    {
        if (sample.Paths[0] >= 0 && model.Scenarios.WeeksOf(sample) is { } weeks)
        {
            try
            {
                return (await DecomposeAsync($"finding a start on {weeks.Count} single weeks", weeks, gap, null)).Plan;
            }
            catch (UnsolvableStudyException)
            {
                // A week may need what is stored in another.
                return null;
            }
        }

        var part = sample.Count >= PathsWorthAHeadStart ? sample.Likeliest(sample.Count / 4) : null;
        return part is null ? null : (await DecomposeAsync($"finding a start on {part.Count} paths", part, gap, null)).Plan;
    }

    private async Task<Sizing> DecomposeAsync(string phase, Sample sample, double gap, double[]? start)
    {
        var search = new PlanSearch(model, sample, gap, start ?? await HeadStartAsync(sample, Math.Max(gap, HeadStartGap)));
        var label = $"{phase}/{sample.Count} paths/{search.Groups} groups{ModelLabel}";
        foreach (var round in context.Recall(label))
        {
            search.Absorb(Trial.From(round), round.Values);
        }

        var shown = Shown(phase);
        context.Report(new(shown));
        try
        {
            while (search.Next is { } trial)
            {
                var cancellation = double.IsFinite(search.UpperBound) ? context.Stopping : CancellationToken.None;
                search.Absorb(trial, await context.ValueAsync(label, search.Valuations(trial), cancellation));
                context.Report(new(shown, search.LowerBound, search.UpperBound, search.Gap));
            }
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested && double.IsFinite(search.UpperBound))
        {
            // The best plan so far is the answer.
        }

        return double.IsFinite(search.UpperBound)
            ? new(search.Best, search.UpperBound, search.LowerBound, [.. search.Iterations], search.Prices(), Stopped: search.Next is not null)
            : throw new UnsolvableStudyException(
                $"The network cannot balance {search.WorstObstacle!.Explain(model, sample)} No storage that the study allows would mend that.");
    }

    /// <summary>Null after a stop, since an interior point is no plan; and where there is none, which only the decomposition can explain.</summary>
    private async Task<Sizing?> SolveExtensiveFormAsync(string phase, Sample sample)
    {
        try
        {
            var solved = await MeasureAsync(
                $"{phase} by the extensive form", Measure.ExtensiveForm, Sample.Even(0, 1), sample.Write(), context.Stopping);
            return solved.Kept[0] is [var cost, .. var plan]
                ? new(plan, cost, cost, [new(1, cost, cost, 0, cost, plan.Sum())], PriceMix.None, Stopped: false)
                : null;
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return null;
        }
    }
}

internal sealed record Sizing(double[] Plan, double Cost, double LowerBound, ImmutableArray<Iteration> Iterations, PriceMix Prices, bool Stopped);
