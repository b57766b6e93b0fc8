using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Reliability;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Searching;

namespace EssGrid.Studies.Grid;

/// <summary>A grid study from start to end: for each sample size, the grid without storage, the plan, its operation and the analyses.</summary>
internal sealed class GridSearch(GridModel model, ISearchContext context)
{
    private const int PathsShown = 20;

    private readonly GridProblem _problem = model.Problem;
    private readonly Planner _planner = new(model, context);
    private readonly double[] _nothing = new double[model.Schedule.Size];
    private ConfidenceAnalysis? _confidence;

    private bool WantsConfidence => _problem.Analyses.Contains(GridAnalysis.Confidence) || _problem.Scenarios.Drawn?.Tolerance is not null;

    public async Task<StudyResult> RunAsync()
    {
        var all = Sample.Of(_problem.Scenarios);
        var reduced = Reduce(all);
        var answers = await AnswerEachCountAsync(last: reduced ?? all);
        answers[^1] = await AnalyseAsync(answers[^1], WithFixedScheduleAsync, WithRangeAsync, WithReliabilityAsync);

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
        var findings = new Findings(model, sample);
        var baseline = await ChooseAlternativesAsync("choosing among the alternatives alone", findings, _nothing);
        var without = await OperateAsync("running the grid without storage", baseline, _nothing, sample);
        var given = _problem.Plan is { } purchases ? model.Schedule.Plan(purchases) : null;
        var sizing = given is null
            ? await _planner.SizeAsync("sizing storage", findings, Scope.All, start)
            : await ChooseAlternativesAsync("choosing the alternatives beside the plan", findings, given);

        var isNoBetter = given is null ? sizing!.Cost >= without.TotalCost : !given.Any(mw => mw > 0);
        var operation = isNoBetter ? without : await OperateAsync("running the grid with the plan", sizing, given ?? _nothing, sample);
        if (operation.Obstacle is { } obstacle)
        {
            throw new UnsolvableStudyException($"With this plan the network cannot balance {obstacle.Explain(model, sample)}");
        }

        // A plan with no batteries is one of the alternatives alone, and then the better one.
        without = model.Schedule.PowerMw(operation.Plan) > 0 ? without : operation;
        var areAlternativesOpen = baseline is { Stopped: true } || (given is not null && sizing is { Stopped: true });
        var answer = new Answer(findings, operation, without, given is null ? sizing : null, Stopped: areAlternativesOpen || sizing is { Stopped: true })
        {
            AreAlternativesOpen = areAlternativesOpen,
        };
        return await AnalyseAsync(answer, WithValueAsync, WithConfidenceAsync);
    }

    /// <summary>The best additions to some batteries; null where there are none to choose, or none lets the network balance.</summary>
    private async Task<Sizing?> ChooseAlternativesAsync(string phase, Findings findings, double[] batteries) =>
        model.Alternatives.All.IsEmpty ? null : await _planner.TrySizeAsync(phase, findings, new() { Batteries = batteries }, start: null);

    /// <summary>Runs some analyses in turn. A stop keeps those that had ended.</summary>
    private async Task<Answer> AnalyseAsync(Answer answer, params Func<Answer, Task<Answer>>[] analyses)
    {
        try
        {
            foreach (var analysis in answer.Stopped ? [] : analyses)
            {
                answer = await analysis(answer);
            }

            return answer;
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            return answer with { Stopped = true };
        }
    }

    private async Task<Answer> WithValueAsync(Answer answer) =>
        answer with { Value = await new ValueAnalysis(model, _planner, context.Stopping).RunAsync(answer.Operation, answer.WithoutStorage) };

    private async Task<Answer> WithConfidenceAsync(Answer answer)
    {
        _confidence ??= WantsConfidence ? new(model, _planner, context.Stopping) : null;
        return _confidence is null ? answer : answer with { Confidence = await _confidence.RunAsync(answer.Operation.Plan, answer.Operation.Sample.Count) };
    }

    private async Task<Answer> WithFixedScheduleAsync(Answer answer) => model.Timeline.Forks && answer.Sizing is not null
        ? answer with { FixedSchedule = await AdaptingAnalysis.RunAsync(answer.Findings, _planner, answer.Operation, context.Stopping) }
        : answer;

    private async Task<Answer> WithRangeAsync(Answer answer) => _problem.Analyses.Contains(GridAnalysis.Range)
        ? answer with { Range = await new RangeAnalysis(answer.Findings, _planner, context.Stopping).RunAsync(answer.Operation, answer.WithoutStorage) }
        : answer;

    private async Task<Answer> WithReliabilityAsync(Answer answer) => _problem.Analyses.Contains(GridAnalysis.Adequacy)
        ? answer with { Reliability = await new AdequacyAnalysis(model, _planner, answer.Operation.Plan, context.Stopping).RunAsync() }
        : answer;

    /// <summary>Operates the plan that a search found, as it is reported and at the prices that make it the best; or else another.</summary>
    private async Task<PlanOperation> OperateAsync(string phase, Sizing? found, double[] otherwise, Sample sample)
    {
        var plan = found is null ? otherwise : model.Schedule.Tidied(found.Plan);
        var valuations = OperationRequest.Valuations(model, plan, sample, found?.Prices ?? PriceMix.None);
        return new(model, plan, sample, await _planner.ValueAsync(phase, valuations, CancellationToken.None, OperationLayout.Name(model)));
    }

    /// <summary>
    /// For each epoch, what one more MW of each capacity saves in a year. Under risk the dearest paths weigh more, which takes another round.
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
        return [.. values.Select(value => Cut.Read(value.Sums[0], model.Capacities).ProfitsPerMw)];
    }
}

/// <summary>What was found for one sample.</summary>
/// <param name="Sizing">Null where the plan was given.</param>
internal sealed record Answer(Findings Findings, PlanOperation Operation, PlanOperation WithoutStorage, Sizing? Sizing, bool Stopped)
{
    /// <summary>Whether a stop cut short the choice of the alternatives: alone, or beside a given plan.</summary>
    public bool AreAlternativesOpen { get; init; }

    public StochasticValue? Value { get; init; }

    public ConfidenceBounds? Confidence { get; init; }

    public FixedSchedule? FixedSchedule { get; init; }

    public PlanRange? Range { get; init; }

    public ReliabilityOutcome? Reliability { get; init; }
}
