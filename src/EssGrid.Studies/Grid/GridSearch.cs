using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Reliability;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Scenarios;

namespace EssGrid.Studies.Grid;

/// <summary>A grid study from start to end: for each sample size, the grid without storage, the plan, its operation and the analyses.</summary>
internal sealed class GridSearch(GridModel model, ISearchContext context)
{
    private const int PathsShown = 20;

    private readonly GridProblem _problem = model.Problem;
    private readonly Planner _planner = new(model, context);
    private readonly double[] _noStorage = new double[model.Schedule.Size];
    private ConfidenceAnalysis? _confidence;

    private bool WantsConfidence => _problem.Analyses.Contains(GridAnalysis.Confidence) || _problem.Scenarios.Drawn?.Tolerance is not null;

    public async Task<StudyResult> RunAsync()
    {
        var all = Sample.Of(_problem.Scenarios);
        var reduced = Reduce(all);
        var answers = await AnswerEachCountAsync(last: reduced ?? all);

        if (_problem.Analyses.Contains(GridAnalysis.Adequacy) && !answers[^1].Stopped)
        {
            answers[^1] = await WithReliabilityAsync(answers[^1]);
        }

        var operation = answers[^1].Operation;
        var paths = operation.Sample.Paths.Select(scenario => ScenarioSet.PathOf(_problem.Scenarios, scenario)).Distinct();
        double[][] shown = [.. paths.Take(PathsShown).Select(model.Scenarios.Path)];
        var result = GridResults.Assemble(model, answers, await ProfitsAsync(operation), shown);
        if (reduced is not null)
        {
            var costOnAll = await _planner.PriceAsync("pricing the plan on all paths", operation.Plan, all, CancellationToken.None);
            result = result with { Reduction = new(all.Count, reduced.Count, costOnAll) };
        }

        return result with { Warnings = [.. _planner.Warnings, .. result.Warnings] };
    }

    /// <summary>Null where all paths are kept.</summary>
    private Sample? Reduce(Sample all)
    {
        if (_problem.Scenarios.ReduceTo is not { } keep || keep >= all.Count)
        {
            return null;
        }

        context.Report(new("choosing paths"));
        return PathReduction.Reduce(model, all, keep);
    }

    /// <summary>Solves the earlier counts and then the last sample, each from the plan before, until one meets the tolerance.</summary>
    private async Task<List<Answer>> AnswerEachCountAsync(Sample last)
    {
        var drawn = _problem.Scenarios.Drawn;
        var earlier = (drawn?.EarlierCounts ?? []).Select(count => Sample.Even(0, count * _problem.Scenarios.ScenariosPerPath));
        var answers = new List<Answer>();
        foreach (var sample in earlier.Append(last))
        {
            var answer = await AnswerAsync(sample, start: answers.LastOrDefault()?.Operation.Plan);
            answers.Add(answer);
            if (answer.Stopped || answer.Confidence?.GapHigh <= drawn?.Tolerance)
            {
                break;
            }
        }

        return answers;
    }

    private async Task<Answer> AnswerAsync(Sample sample, double[]? start)
    {
        var without = await OperateAsync("running the grid without storage", _noStorage, sample, PriceMix.None);
        var sizing = _problem.Plan is null ? await _planner.SizeAsync("sizing storage", sample, start) : null;

        // A plan is priced as it is reported: one battery for each site and technology, with no crumbs.
        var purchases = _problem.Plan ?? (sizing!.Cost >= without.TotalCost ? [] : model.Schedule.Purchases(sizing.Plan));
        var plan = model.Schedule.Plan(purchases);
        var prices = sizing is { Stopped: false } ? sizing.Prices : PriceMix.None;
        var operation = plan.Any(mw => mw > 0) ? await OperateAsync("running the grid with the plan", plan, sample, prices) : without;
        if (operation.Obstacle is { } obstacle)
        {
            throw new UnsolvableStudyException($"With this plan the network cannot balance {obstacle.Explain(model, sample)}");
        }

        var answer = new Answer(operation, without, sizing, Stopped: sizing?.Stopped ?? false);
        return answer.Stopped ? answer : await AnalyseAsync(answer);
    }

    /// <summary>Adds the analyses that were asked for. A stop keeps those that had ended.</summary>
    private async Task<Answer> AnalyseAsync(Answer answer)
    {
        var operation = answer.Operation;
        try
        {
            var value = await new ValueAnalysis(model, _planner, context.Stopping).RunAsync(operation, answer.WithoutStorage);
            answer = answer with { Value = value };
            if (WantsConfidence)
            {
                _confidence ??= new(model, _planner, context.Stopping);
                answer = answer with { Confidence = await _confidence.RunAsync(operation.Plan, operation.Sample.Count) };
            }

            return answer;
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return answer with { Stopped = true };
        }
    }

    private async Task<Answer> WithReliabilityAsync(Answer answer)
    {
        try
        {
            return answer with { Reliability = await new AdequacyAnalysis(model, _planner, answer.Operation.Plan, context.Stopping).RunAsync() };
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return answer with { Stopped = true };
        }
    }

    private async Task<PlanOperation> OperateAsync(string phase, double[] plan, Sample sample, PriceMix prices)
    {
        var valuations = OperationRequest.Valuations(model, plan, sample, prices);
        return new(model, plan, sample, await _planner.ValueAsync(phase, valuations, CancellationToken.None, OperationLayout.Name(model)));
    }

    /// <summary>
    /// For each epoch, what one more MW of each unit saves in a year. Under risk the dearest paths weigh more, which takes another round.
    /// </summary>
    private async Task<double[][]> ProfitsAsync(PlanOperation operation)
    {
        if (_problem.Risk is not { Weight: > 0 } risk)
        {
            return [.. operation.Epochs.Select(epoch => epoch.Expected.ProfitsPerMw)];
        }

        var trial = new Trial(operation.Plan);
        var tilted = operation.Epochs.Select(epoch => operation.Sample.Tilted(epoch.Costs, risk));
        Valuation[] valuations = [.. tilted.Select((sample, epoch) => trial.Valuation(model, epoch, Measure.Cut, sample))];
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

    public ReliabilityOutcome? Reliability { get; init; }
}
