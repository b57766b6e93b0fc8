using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>Finds and prices plans on the engine's grains.</summary>
internal sealed class Planner(GridModel model, ISearchContext context)
{
    /// <summary>Over all stages, or nodes.</summary>
    private const int PathsWorthAHeadStart = 100;
    private const int FewestPathsToPart = 16;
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

    public void Warn(string warning) => _warnings.Add(warning);

    /// <summary>The best plan for a sample. After a stop, it is the best so far: the search goes on until it has one, so there are bounds.</summary>
    /// <param name="phase">In a user's words. It also names the search in the checkpoint.</param>
    /// <param name="start">A plan that is likely to be close.</param>
    /// <exception cref="UnsolvableStudyException">No plan lets every path balance.</exception>
    public async Task<Sizing> SizeAsync(string phase, Findings findings, Scope scope, double[]? start)
    {
        var isExtensive = model.Problem.Solver.Method == SolverMethod.Extensive && scope == Scope.All;
        return (isExtensive ? await SolveExtensiveFormAsync(phase, findings.Sample) : null)
            ?? await DecomposeAsync(phase, findings, scope, model.Problem.Solver.Gap, start)
            ?? throw new UnsolvableStudyException(
                $"The network cannot balance {findings.WorstObstacle!.Explain(model, findings.Sample)} "
                + $"{(model.Alternatives.All.IsEmpty ? "No storage" : "Nothing")} that the study allows would mend that.");
    }

    /// <summary>A plan to compare with, always by decomposition; null where no plan of the scope lets every path balance.</summary>
    public async Task<Sizing?> TrySizeAsync(string phase, Findings findings, Scope scope, double[]? start)
    {
        var sizing = await DecomposeAsync(phase, findings, scope, model.Problem.Solver.Gap, start);
        if (sizing is { Stopped: false } && PlanSearch.RelativeGap(sizing.LowerBound, sizing.Cost) is var gap && gap > model.Problem.Solver.Gap + 1e-7)
        {
            _warnings.Add(FormattableString.Invariant($"In {phase}, the bounds stopped closing at a gap of {gap:0.####%}."));
        }

        return sizing;
    }

    /// <summary>Values each trial before it asks for the next. The rounds that a checkpoint holds of this phase take the place of the first.</summary>
    /// <param name="progress">Is asked after each valuation, once the search has taken it in. A stop is heeded unless it gives an infinite cost.</param>
    public async Task PursueAsync(string phase, Findings findings, IEnumerable<Trial> trials, Func<string, SearchProgress>? progress = null)
    {
        var label = $"{phase}/{findings.Sample.Count} paths/{findings.Groups} groups{ModelLabel}";
        var (recalled, shown) = (new Queue<FinishedRound>(context.Recall(label)), new SearchProgress(Shown(phase)));
        context.Report(shown);
        using var next = trials.GetEnumerator();
        for (var hasPlan = progress is null; next.MoveNext();)
        {
            if (findings.Tried.Count > 0 && progress is not null)
            {
                shown = progress(shown.Phase);
                hasPlan = shown.UpperBound < double.PositiveInfinity;
                context.Report(shown);
            }

            var round = recalled.TryDequeue(out var finished) ? finished : null;
            var values = round?.Values
                ?? await context.ValueAsync(label, findings.Valuations(next.Current), hasPlan ? context.Stopping : CancellationToken.None);
            findings.Absorb(round is null ? next.Current : Trial.From(round), values);
        }

        context.Report(progress?.Invoke(shown.Phase) ?? shown);
    }

    /// <summary>Each path's operating cost under a plan, epoch by epoch. It is infinite, with a warning, where the path cannot balance.</summary>
    public async Task<double[][]> OperatingCostsAsync(string phase, double[] plan, Sample sample, CancellationToken cancellation)
    {
        var values = await ValueAsync(phase, new Trial(plan).Valuations(model, Measure.Cut, sample), cancellation);
        if (Obstacle.In(values, model.Capacities).FirstOrDefault() is { } obstacle)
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
    private async Task<double[]?> HeadStartAsync(Sample sample, Scope scope, double gap)
    {
        var weeks = sample.Paths[0] >= 0 ? model.Scenarios.WeeksOf(sample) : null;
        var isLarge = sample.Count >= FewestPathsToPart && sample.Count * model.Timeline.Nodes.Length >= PathsWorthAHeadStart;
        if ((weeks ?? (isLarge ? sample.Likeliest(sample.Count / 4) : null)) is not { } part)
        {
            return null;
        }

        var purpose = scope.Batteries is null ? "" : " for the alternatives";
        var phase = $"finding a start{purpose} on {part.Count} {(weeks is null ? "paths" : "single weeks")}";

        // A week may need what is stored in another, and then there is no start.
        return (await DecomposeAsync(phase, new(model, part), scope with { SitesInShares = true }, gap, start: null))?.Plan;
    }

    private async Task<Sizing?> DecomposeAsync(string phase, Findings findings, Scope scope, double gap, double[]? start)
    {
        var search = new PlanSearch(findings, scope, gap, start ?? await HeadStartAsync(findings.Sample, scope, Math.Max(gap, HeadStartGap)));
        var (first, isStopped) = (findings.Tried.Count, false);
        List<Iteration> iterations = [];
        try
        {
            await PursueAsync(phase, findings, search.Trials(context.Stopping), Record);
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested && double.IsFinite(search.UpperBound))
        {
            isStopped = true;
        }

        return double.IsFinite(search.UpperBound)
            ? new(search.Best, search.UpperBound, search.LowerBound, [.. iterations], isStopped ? PriceMix.None : search.Prices(), isStopped)
            : null;

        SearchProgress Record(string shown)
        {
            foreach (var tried in findings.Tried.Skip(first + iterations.Count))
            {
                var cost = model.Schedule.CostOf(tried.Plan, ..) + tried.OperatingCost;
                iterations.Add(new(iterations.Count + 1, search.LowerBound, search.UpperBound, search.Gap, cost, model.Schedule.PowerMw(tried.Plan)));
            }

            return new(shown, search.LowerBound, search.UpperBound, search.Gap);
        }
    }

    /// <summary>Null after a stop, since an interior point is no plan; and where there is none, which only the decomposition can explain.</summary>
    private async Task<Sizing?> SolveExtensiveFormAsync(string phase, Sample sample)
    {
        try
        {
            var solved = await MeasureAsync(
                $"{phase} by the extensive form", Measure.ExtensiveForm, Sample.Even(0, 1), sample.Write(), context.Stopping);
            return solved.Kept[0] is [var cost, .. var plan]
                ? new(plan, cost, cost, [new(1, cost, cost, 0, cost, model.Schedule.PowerMw(plan))], PriceMix.None, Stopped: false)
                : null;
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return null;
        }
    }
}

internal sealed record Sizing(double[] Plan, double Cost, double LowerBound, ImmutableArray<Iteration> Iterations, PriceMix Prices, bool Stopped);
