using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// A checkpoint answers any request with the same measure and candidates, so a change to the model takes new numbers.
/// Checkpoints with 0 to 3 hold months whose level does not carry across midnight, and PV that is never curtailed.
/// </summary>
internal enum Measure
{
    /// <summary>Summed: the saving a day.</summary>
    Saving = 4,

    /// <summary>The same, but kept for each scenario.</summary>
    SavingByScenario,

    /// <summary>Summed: the saving a day, its slope by power and its slope by energy.</summary>
    Tangent,

    /// <summary>Kept: the month's <see cref="Consumer.MonthPlan"/>.</summary>
    MonthPlan,
}

internal sealed class ConsumerStudy(ConsumerProblem problem) : IStudy
{
    private readonly Lazy<ScenarioSet> _scenarios = new(() => new(problem));

    public Task<StudyResult> SearchAsync(ISearchContext context)
    {
        context.Report(new("Making scenarios"));
        return new ConsumerSearch(problem, _scenarios.Value, context).RunAsync();
    }

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var (scenario, workspace, measure) = (_scenarios.Value[work.Scenario], Workspace.OfThisThread, (Measure)work.Measure);
        var state = !scenario.HasDemandCharges ? null : work.WarmStart as MonthState ?? new() { Steps = scenario.Steps };
        IScenarioValuer valuer = state is null
            ? new DayValuer(scenario, problem.Batteries, workspace.Dispatcher)
            : new MonthValuer(scenario, problem.Batteries, state, workspace, cancellation);
        var values = new List<double>(work.Candidates.Count);
        foreach (var candidate in work.Candidates)
        {
            cancellation.ThrowIfCancellationRequested();
            var size = Size.From(candidate);
            switch (measure)
            {
                case Measure.Tangent:
                    var tangent = valuer.Tangent(size);
                    values.AddRange(tangent.Value, tangent.PerKw, tangent.PerKwh);
                    break;
                case Measure.MonthPlan:
                    values.AddRange(((MonthValuer)valuer).Plan(size).ToNumbers());
                    break;
                default:
                    values.Add(valuer.Saving(size));
                    break;
            }
        }

        return measure is Measure.Saving or Measure.Tangent
            ? new([.. values], []) { WarmStart = state }
            : new([], [.. values]) { WarmStart = state };
    }
}
