using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Searching;
using EssGrid.Studies.Grid.Stating;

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
        var limits = answer.Sizing is { Stopped: false } ? GridWarnings.OfBindingLimits(model, with.Plan) : [];
        var (year, yearWithout) = (with.LastYear, without.LastYear);
        return new()
        {
            Status = StatusOf(answer, fellShort: unmetGap || unmetTolerance),
            Warnings =
            [
                .. GridWarnings.OfSearch(answer, unmetGap, unmetTolerance),
                .. GridWarnings.OfModel(model, answer),
                .. limits,
                .. answer.Reliability is { } reliability ? GridWarnings.OfReliability(reliability) : [],
            ],
            TotalCost = with.TotalCost,
            LowerBound = lowerBound,
            Gap = gap,
            CostWithoutStorage = without.TotalCost,
            Costs = with.Parts(),
            CostsWithoutStorage = without.Parts(),
            Plan = PlanTables.Batteries(model, with),
            PlanWasGiven = answer.Sizing is null,
            ChargesFromGrid = model.Problem.Storage.Buses is not null,
            FullSites = PlanTables.FullSites(model, with.Plan),
            MarginalValues = PlanTables.MarginalValues(model, with.Plan, profits),
            Years = model.Problem.Horizon is null ? [] : PlanTables.Years(model, with, without),
            Value = answer.Value,
            Confidence = answer.Confidence,
            Risk = model.Problem.Risk is { } risk ? RiskOf(risk, with, without) : null,
            Counts = drawn?.EarlierCounts is null ? [] : [.. answers.Select(each => CountOf(model, each))],
            Adequacy = year.Adequacy,
            AdequacyWithoutStorage = yearWithout.Adequacy,
            PassedThroughMwh = year.PassedThroughMwh + year.SwitchedMwh,
            HasExistingStorage = model.Grids[0].Units.Any(unit => unit.Type == UnitType.Storage),
            Co2T = year[Tally.Co2],
            Co2WithoutStorageT = yearWithout[Tally.Co2],
            Prices = PriceTable.Of(model, with, without),
            Iterations = answer.Sizing?.Iterations ?? [],
            Scenarios = OperationTables.Scenarios(model, with, without),
            Dispatch = OperationTables.Dispatch(model, year, yearWithout),
            MoreDispatch = OperationTables.MoreDispatch(model, year),
            Congestion = NetworkTables.Congestion(model, with),
            Shortages = OperationTables.Shortages(model, with),
            Layout = model.Layout,
            SamplePaths = [.. samplePaths.Select(path => path.ToImmutableArray())],
            RepeatedPaths = with.Sample.Count - with.Sample.Paths.DistinctBy(each => ScenarioSet.PathOf(model.Problem.Scenarios, each)).Count(),
            History = drawn?.Model.History,
            Chronology = model.HasLongPeriods ? ChronologyOf(model, with, without) : null,
            Reliability = answer.Reliability,
            Additions = model.Alternatives.All.IsEmpty ? null : PlanTables.Additions(model, with.Plan),
            AdditionsWithoutStorage = PlanTables.Additions(model, without.Plan),
            Security = NetworkTables.Security(model, with),
            SiteRules = model.Problem.Storage.SiteRules,
            AllowsNoStorage = model.Fleet.Sites.IsEmpty || model.Problem.Storage is { SiteLimitMw: 0 } or { SiteRules.MaxSites: 0 },
            Tree = PlanTables.Tree(model, with.Plan),
            FixedSchedule = answer.FixedSchedule,
            Range = answer.Range,
        };
    }

    private static Chronology ChronologyOf(GridModel model, PlanOperation with, PlanOperation without)
    {
        const int PricePoints = 501;
        string NameOf(int scenario, Epoch epoch) =>
            model.Scenarios.NameOf(scenario) + (model.Timeline.Nodes[epoch.Stage].Name is { } node ? $" ({node})" : "");

        var (leaf, scenario, (period, hour, hourly)) = with.Final
            .SelectMany(leaf => with.Sample.Paths.Zip(leaf.Paths, (scenario, path) => (leaf.Epoch, scenario, Week: path.HardestWeek!)))
            .MaxBy(each => each.Week.Hardness);
        var week = new ReportedWeek(NameOf(scenario, leaf), period, hour, hourly.ToDictionary(each => each.Key.Name, each => each.Value))
        {
            IsCommonYear = model.Scenarios.ModelOf(scenario) != model,
        };
        var (first, (likeliest, _, paths)) = (with.Sample.Paths[0], with.Epochs[model.Timeline.Likeliest]);
        return new(model.Problem.Scenarios.FirstDay, week, PriceTable.Durations(model, with, PricePoints), PriceTable.Durations(model, without, PricePoints))
        {
            Schedule = paths[0].Schedule is { } schedule
                ? new(NameOf(first, likeliest), model.Scenarios.ModelOf(first).Layout, schedule.Named(model.StatementOf(likeliest.Stage, 0)))
                : null,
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
        answer.Operation.Sample.Count / model.Problem.Scenarios.ScenariosPerPath,
        answer.Operation.TotalCost,
        LowerBound(answer),
        answer.WithoutStorage.TotalCost,
        PlanTables.Batteries(model, answer.Operation),
        answer.Value,
        answer.Confidence);

    private static RiskOutcome RiskOf(Risk risk, PlanOperation with, PlanOperation without) => new(
        risk.Weight,
        risk.Level,
        with.PresentValue(epoch => with.Weighed(epoch, null)),
        with.PresentValue(epoch => with.Sample.ValueAtRisk(epoch.Costs, risk.Level)),
        with.PresentValue(epoch => with.Weighed(epoch, risk with { Weight = 1 })),
        without.PresentValue(epoch => without.Weighed(epoch, risk with { Weight = 1 })));
}
