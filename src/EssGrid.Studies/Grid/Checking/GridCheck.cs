using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>Checks a grid problem against <see cref="GridRanges"/>, and its parts against each other.</summary>
internal static class GridCheck
{
    public static void Check(GridProblem problem, Field at)
    {
        var layout = problem.Scenarios.Layout;
        at.Part(problem.Network, NetworkCheck.Check);
        at[nameof(problem.Scenarios)].Part(layout, PathsCheck.CheckLayout);
        at.Indices(problem.LoadSeries, WholeRange.Exactly(problem.Network.Buses.Length), layout.Series.Length, "series");
        new FleetCheck(problem).Check(at);
        new PathsCheck(problem).Check(at[nameof(problem.Scenarios)]);
        new StorageCheck(problem).Check(at);
        new BranchCheck(problem).Check(at);
        at.Part(problem.Range, (range, at) => at.Number(range.Slack, Interval.Fraction));
        at.Part(problem.Policy, CheckPolicy);
        at.Part(problem.Penalties, CheckPenalties);
        at.Part(problem.Solver, (solver, at) => at.Number(solver.Gap, GridRanges.Gap));
        at.Part(problem.Risk, CheckRisk);
        at.Part(problem.Confidence, CheckConfidence);
        at.Part(problem.Adequacy, CheckAdequacy);
        CheckCombinations(problem, at);
    }

    private static void CheckPolicy(GridPolicy policy, Field at)
    {
        at.Number(policy.ReserveMargin, Interval.Fraction);
        at.Number(policy.ReserveCostFraction, Interval.Fraction);
        at.Number(policy.RenewableShare, Interval.Fraction);
        at.Number(policy.Co2PricePerT, GridRanges.Co2PricePerT);
    }

    private static void CheckPenalties(GridPenalties penalties, Field at)
    {
        at.Number(penalties.UnservedLoadPerMwh, Interval.Positive);
        at.Number(penalties.UnmetReservePerMwh, Interval.NonNegative);
        at.Number(penalties.UnmetRenewablePerMwh, Interval.NonNegative);
    }

    private static void CheckRisk(Risk risk, Field at)
    {
        at.Number(risk.Weight, Interval.Fraction);
        at.Number(risk.Level, GridRanges.RiskLevel);
    }

    private static void CheckConfidence(ConfidenceOptions confidence, Field at)
    {
        var mostPaths = GridRanges.MostReplicatedPaths;
        at.Number(confidence.Level, GridRanges.ConfidenceLevel);
        at.Whole(confidence.Replications, GridRanges.Replications);
        at.Whole(confidence.Paths, GridRanges.PathsOfReplication);
        at.Require(confidence.Paths, !(confidence.Replications * confidence.Paths > mostPaths), $"The limit is {mostPaths:N0} in all.");
    }

    private static void CheckAdequacy(AdequacyOptions adequacy, Field at)
    {
        at.Number(adequacy.Tolerance, GridRanges.Tolerance);
        at.Whole(adequacy.MaxDraws, GridRanges.AdequacyDraws);
    }

    private static void CheckCombinations(GridProblem problem, Field at)
    {
        var (analyses, drawn) = (problem.Analyses, problem.Scenarios.Drawn);
        var wantsConfidence = analyses.Contains(GridAnalysis.Confidence) || drawn?.Tolerance is not null;
        var (hasRisk, hasPlan) = (problem.Risk is { Weight: > 0 }, problem.Plan is not null);
        (bool Clashes, string What)[] rules =
        [
            (wantsConfidence && drawn is null, "the analysis Confidence and given paths"),
            (analyses.Contains(GridAnalysis.Adequacy) && problem.Scenarios.Outages is null, "the analysis Adequacy and no outages"),
            (wantsConfidence && hasRisk, "risk and confidence bounds"),
            (analyses.Contains(GridAnalysis.Evpi) && hasRisk, "risk and the analysis Evpi"),
            (analyses.Any(each => each is GridAnalysis.Vss or GridAnalysis.Evpi or GridAnalysis.Range) && hasPlan, "a plan and the analysis Vss, Evpi or Range"),
            (drawn?.EarlierCounts is not null && hasPlan, "a plan and earlier_counts"),
            (drawn?.EarlierCounts is not null && problem.Scenarios.ReduceTo is not null, "reduce_to and earlier_counts"),
            (problem.Solver.Method == SolverMethod.Extensive && hasPlan, "a plan and the method Extensive"),
        ];
        foreach (var (_, what) in rules.Where(rule => rule.Clashes))
        {
            at.Refuse($"has {what}, which cannot be combined.");
        }
    }
}
