using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Search;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Puts what a search found into a user's terms.</summary>
internal static class GridResults
{
    /// <param name="answers">One for each sample size; the last is the result.</param>
    /// <param name="profits">For each epoch, what one more MW of each unit saves in a year.</param>
    public static GridResult Assemble(GridModel model, List<Answer> answers, double[][] profits, double[][] samplePaths)
    {
        var answer = answers[^1];
        var (with, without, drawn) = (answer.Operation, answer.WithoutStorage, model.Problem.Scenarios.Drawn);
        var lowerBound = LowerBound(answer);
        var gap = answer.Sizing is null ? double.NaN : PlanSearch.RelativeGap(lowerBound, with.TotalCost);
        var unmetTolerance = answer.Confidence?.GapHigh > drawn?.Tolerance;
        var unmetGap = gap > model.Problem.Solver.Gap + 1e-7;
        var limits = answer.Sizing is { Stopped: false } ? BindingLimits(model, with.Plan) : [];
        return new()
        {
            Status = StatusOf(answer, fellShort: unmetGap || unmetTolerance),
            Warnings = [.. SearchWarnings(answer, unmetGap, unmetTolerance), .. ModelWarnings(model, with), .. limits],
            TotalCost = with.TotalCost,
            LowerBound = lowerBound,
            Gap = gap,
            CostWithoutStorage = without.TotalCost,
            Costs = with.Parts(),
            CostsWithoutStorage = without.Parts(),
            Plan = PlanTables.Batteries(model, with.Plan),
            PlanWasGiven = answer.Sizing is null,
            ChargesFromGrid = model.Problem.Storage.Buses is not null,
            FullSites = PlanTables.FullSites(model, with.Plan),
            MarginalValues = PlanTables.MarginalValues(model, with.Plan, profits),
            Years = model.Problem.Horizon is null ? [] : PlanTables.Years(model, with, without),
            Value = answer.Value,
            Confidence = answer.Confidence,
            Risk = model.Problem.Risk is { } risk ? RiskOf(risk, with, without) : null,
            Counts = drawn?.EarlierCounts is null ? [] : [.. answers.Select(each => CountOf(model, each))],
            Adequacy = with.Epochs[^1].Expected.Adequacy,
            AdequacyWithoutStorage = without.Epochs[^1].Expected.Adequacy,
            PassedThroughMwh = with.Epochs[^1].Expected.PassedThroughMwh,
            Iterations = answer.Sizing?.Iterations ?? [],
            Scenarios = OperationTables.Scenarios(model, with, without),
            Dispatch = OperationTables.Dispatch(model, with.Epochs[^1], without.Epochs[^1]),
            Congestion = OperationTables.Congestion(model, with.Epochs[^1]),
            Shortages = OperationTables.Shortages(model, with),
            Layout = model.Layout,
            SamplePaths = [.. samplePaths.Select(path => path.ToImmutableArray())],
            History = drawn?.Model.History,
        };
    }

    private static StudyStatus StatusOf(Answer answer, bool fellShort)
    {
        if (answer.Stopped || fellShort)
        {
            return StudyStatus.Limit;
        }

        return answer.Sizing is null ? StudyStatus.Heuristic : StudyStatus.Optimal;
    }

    /// <summary>A bound may pass the cost by rounding, and by no more: anything else means that the two models disagree.</summary>
    private static double LowerBound(Answer answer)
    {
        if (answer.Sizing is null)
        {
            return double.NaN;
        }

        var (bound, cost) = (answer.Sizing.LowerBound, answer.Operation.TotalCost);
        if (bound - cost > 1e-6 * Math.Max(1, Math.Abs(cost)))
        {
            throw new InvalidOperationException($"The plan costs {cost}, which is below the lower bound {bound}.");
        }

        return Math.Min(bound, cost);
    }

    private static CountOutcome CountOf(GridModel model, Answer answer) => new(
        answer.Operation.Sample.Count,
        answer.Operation.TotalCost,
        LowerBound(answer),
        answer.WithoutStorage.TotalCost,
        PlanTables.Batteries(model, answer.Operation.Plan),
        answer.Value,
        answer.Confidence);

    private static RiskOutcome RiskOf(Risk risk, PlanOperation with, PlanOperation without) => new(
        risk.Weight,
        risk.Level,
        with.PresentValue(epoch => with.Weighed(epoch, null)),
        with.PresentValue(epoch => with.Sample.ValueAtRisk(epoch.Costs, risk.Level)),
        with.PresentValue(epoch => with.Weighed(epoch, risk with { Weight = 1 })),
        without.PresentValue(epoch => without.Weighed(epoch, risk with { Weight = 1 })));

    /// <summary>A few full sites are usual. These limits shape the whole plan.</summary>
    private static IEnumerable<string> BindingLimits(GridModel model, double[] plan)
    {
        if (PlanTables.FullSites(model, plan) is > 0 and var full && full == model.Fleet.Sites.Length)
        {
            yield return "Every site is at storage.site_limit_mw, so that limit sets the size of the plan. "
                + "More storage may pay, if there is room for it.";
        }

        foreach (var batteries in model.Schedule.Purchases(plan).GroupBy(purchase => purchase.Technology))
        {
            var technology = model.Problem.Storage.Technologies[batteries.Key];
            var hours = batteries.Sum(battery => battery.EnergyMwh) / batteries.Sum(battery => battery.PowerMw);
            if (technology.LongestDurationHours > technology.DurationHours && hours > 0.99 * technology.LongestDurationHours)
            {
                yield return $"The batteries of '{technology.Name}' are as long as max_duration_h allows. Longer ones may pay.";
            }
        }
    }

    private static IEnumerable<string> SearchWarnings(Answer answer, bool unmetGap, bool unmetTolerance)
    {
        if (answer is { Stopped: true, Sizing: null or { Stopped: false } })
        {
            yield return "The plan and its cost are complete, but the run stopped before its analyses were.";
        }

        if (unmetGap && !answer.Stopped)
        {
            yield return "The bounds stopped closing before they met solver.gap. The plan and its lower bound hold; ask for a wider gap.";
        }

        if (unmetTolerance)
        {
            var (paths, gapHigh) = (answer.Operation.Sample.Count, answer.Confidence!.GapHigh);
            yield return Invariant($"With {paths} paths, the most allowed, the bound on the optimality gap is {gapHigh:0.###%}. ")
                + "Allow more paths, or a wider tolerance.";
        }
    }

    /// <summary>Where the model, or its sample, is a poor guide to the real grid.</summary>
    private static IEnumerable<string> ModelWarnings(GridModel model, PlanOperation operation)
    {
        var (years, paths) = (operation.Epochs.Select(epoch => epoch.Expected).ToArray(), operation.Sample.Count);
        if (years.Max(year => year.PassedThroughMwh / Math.Max(1, year.DischargedMwh)) is > 0.01 and var share)
        {
            yield return Invariant($"{share:0%} of the batteries' output is charged and discharged within the same hour. ")
                + "The model allows that, to spare the reserve margin or to use up surplus power; "
                + "a real battery cannot do it, so its value is overstated.";
        }

        if (years.Any(year => year.AngleBreach > 0))
        {
            yield return "Some bus angles are more than 180° from the reference bus's. DC power flow is a poor guide at such loadings.";
        }

        if (model.Problem.Risk is { Weight: > 0 } risk && paths * (1 - risk.Level) < 5 - 1e-9)
        {
            yield return Invariant($"The worst {1 - risk.Level:0.#%} of {paths} paths is fewer than five of them, ")
                + "so the CVaR rests on very few. Use more paths, or a lower risk.level.";
        }
    }
}
