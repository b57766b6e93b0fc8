using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Search;

namespace EssGrid.Studies.Grid;

/// <summary>A grid study from start to end: for each sample size, the grid without storage, the plan, its operation and the analyses.</summary>
internal sealed class GridSearch(GridModel model, ISearchContext context)
{
    private const int PathsShown = 20;

    private readonly GridProblem _problem = model.Problem;
    private readonly Planner _planner = new(model, context);
    private readonly double[] _noStorage = new double[model.Schedule.Size];
    private ConfidenceAnalysis? _confidence;

    public async Task<StudyResult> RunAsync()
    {
        var (all, drawn) = (Sample.Of(_problem.Scenarios), _problem.Scenarios.Drawn);
        var reduced = _problem.Scenarios.ReduceTo < all.Count ? await PathReduction.ReduceAsync(model, _planner, all, _problem.Scenarios.ReduceTo.Value) : null;
        var answers = new List<Answer>();
        foreach (var sample in (drawn?.EarlierCounts ?? []).Select(count => Sample.Even(0, count)).Append(reduced ?? all))
        {
            answers.Add(await AnswerAsync(sample, answers.LastOrDefault()?.Operation.Plan));
            if (answers[^1].Stopped || answers[^1].Confidence?.GapHigh <= drawn?.Tolerance)
            {
                break;
            }
        }

        var answer = answers[^1];
        var shown = answer.Operation.Sample.Likeliest(PathsShown);
        var paths = await _planner.MeasureAsync("collecting the result", Measure.Path, shown, [], CancellationToken.None);
        return GridResults.Assemble(model, answers, await ProfitsAsync(answer.Operation), paths.Kept) with
        {
            Reduction = reduced is null
                ? null
                : new(all.Count, reduced.Count, await _planner.PriceAsync("pricing the plan on all paths", answer.Operation.Plan, all, CancellationToken.None)),
        };
    }

    private async Task<Answer> AnswerAsync(Sample sample, double[]? start)
    {
        var without = await OperateAsync("running the grid without storage", _noStorage, sample);
        var sizing = _problem.Plan is null ? await _planner.SizeAsync("sizing storage", sample, start) : null;

        // A plan is priced as it is reported: one battery for each site and technology, with no crumbs.
        var plan = model.Schedule.Plan(_problem.Plan ?? (sizing!.Cost < without.TotalCost ? model.Schedule.Purchases(sizing.Plan) : []));
        var operation = plan.Any(mw => mw > 0) ? await OperateAsync("running the grid with the plan", plan, sample) : without;
        var answer = new Answer(operation, without, sizing, Stopped: sizing?.Stopped ?? false);
        try
        {
            answer = answer.Stopped ? answer : answer with { Value = await new ValueAnalysis(model, _planner, context.Stopping).RunAsync(operation, without) };
            if (!answer.Stopped && (_problem.Analyses.Contains(GridAnalysis.Confidence) || _problem.Scenarios.Drawn?.Tolerance is not null))
            {
                _confidence ??= new(model, _planner, context.Stopping);
                answer = answer with { Confidence = await _confidence.RunAsync(plan, sample.Count) };
            }

            return answer;
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return answer with { Stopped = true };
        }
    }

    private async Task<PlanOperation> OperateAsync(string phase, double[] plan, Sample sample)
    {
        var values = await _planner.ValueAsync(phase, new Trial(plan).Valuations(model, Measure.Operation, sample), CancellationToken.None);
        return new(model, plan, sample, [.. values.Select(value => new OperationRecord(model, value))]);
    }

    /// <summary>For each epoch, what one more MW of each unit saves in a year. Under risk the dearest paths weigh more, which takes another round.</summary>
    private async Task<double[][]> ProfitsAsync(PlanOperation operation)
    {
        if (_problem.Risk is not { Weight: > 0 } risk)
        {
            return [.. operation.Epochs.Select(epoch => epoch.ProfitsPerMw)];
        }

        var trial = new Trial(operation.Plan);
        Valuation[] valuations = [.. operation.Epochs.Select((epoch, index) => trial.Valuation(model, index, Measure.Cut, operation.Sample.Tilted(epoch.Costs, risk)))];
        var values = await _planner.ValueAsync("collecting the result", valuations, CancellationToken.None);
        return [.. values.Select(value => Cut.Read(value.Sums[0], model.Fleet.Units).ProfitsPerMw)];
    }
}

/// <summary>What was found for one sample.</summary>
/// <param name="Sizing">Null where the plan was given.</param>
internal sealed record Answer(PlanOperation Operation, PlanOperation WithoutStorage, Sizing? Sizing, bool Stopped)
{
    public StochasticValue? Value { get; init; }

    public ConfidenceBounds? Confidence { get; init; }
}
