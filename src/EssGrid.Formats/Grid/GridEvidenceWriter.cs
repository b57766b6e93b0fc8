using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Reliability;

namespace EssGrid.Formats.Grid;

/// <summary>The keys and tables that say how far a grid plan can be trusted, and when and where storage pays.</summary>
internal static class GridEvidenceWriter
{
    public static IEnumerable<ResultTable> Tables(GridResult result) =>
    [
        MarginalValues(result),
        .. result.Years.IsEmpty ? [] : new[] { Stages(result) },
        .. result.Counts.IsEmpty ? [] : new[] { Counts(result), CountPlans(result) },
    ];

    public static JsonObject? Confidence(ConfidenceBounds? bounds) => bounds is null ? null : new()
    {
        ["expected_cost"] = bounds.ExpectedCost,
        ["expected_cost_low"] = bounds.ExpectedCostLow,
        ["expected_cost_high"] = bounds.ExpectedCostHigh,
        ["gap_high"] = bounds.GapHigh,
        ["level"] = bounds.Level,
        ["fresh_paths"] = bounds.Paths,
        ["replications"] = bounds.Replications,
    };

    public static JsonObject? Reliability(ReliabilityOutcome? reliability)
    {
        if (reliability is null)
        {
            return null;
        }

        var keys = new JsonObject();
        foreach (var (suffix, system) in new[] { ("", reliability.WithPlan), ("_without_storage", reliability.WithoutStorage) })
        {
            (string, Estimate)[] measures =
                [("loss_of_load_h", system.LossOfLoadHours), ("loss_of_load_days", system.LossOfLoadDays), ("unserved_mwh", system.UnservedMwh)];
            foreach (var (name, estimate) in measures)
            {
                keys[name + suffix] = estimate.Mean;
                keys[name + suffix + "_error"] = estimate.Error;
            }
        }

        keys["capacity_credit_mw"] = reliability.CapacityCreditMw;
        keys["draws"] = reliability.Draws;
        return keys;
    }

    public static JsonObject? Risk(RiskOutcome? risk) => risk is null ? null : new()
    {
        ["weight"] = risk.Weight,
        ["level"] = risk.Level,
        ["mean"] = risk.Mean,
        ["value_at_risk"] = risk.ValueAtRisk,
        ["cvar"] = risk.Cvar,
        ["cvar_without_storage"] = risk.CvarWithoutStorage,
    };

    public static JsonObject? Reduction(ReductionOutcome? reduction) => reduction is null ? null : new()
    {
        ["paths"] = reduction.Paths,
        ["kept"] = reduction.Kept,
        ["cost_on_all_paths"] = reduction.CostOnAllPaths,
    };

    public static ResultTable Stages(GridResult result) => ResultTable.Of(
        "stages",
        result.Years,
        ("stage", years => years.Stage),
        ("first_year", years => years.FirstYear),
        ("last_year", years => years.LastYear),
        ("power_mw", years => years.PowerMw),
        ("energy_mwh", years => years.EnergyMwh),
        ("investment", years => years.Investment),
        ("operating_cost", years => years.OperatingCost),
        ("operating_cost_without_storage", years => years.OperatingCostWithoutStorage),
        ("present_value_factor", years => years.Weight),
        ("present_value", years => years.Weight * years.Cost),
        ("unserved_mwh", years => years.Adequacy.UnservedMwh),
        ("unserved_without_storage_mwh", years => years.AdequacyWithoutStorage.UnservedMwh),
        ("loss_of_load_h", years => years.Adequacy.LossOfLoadHours),
        ("loss_of_load_without_storage_h", years => years.AdequacyWithoutStorage.LossOfLoadHours),
        ("investment_without_storage", years => years.InvestmentWithoutStorage),
        ("node", years => years.Node),
        ("probability", years => years.Probability));

    public static ResultTable Counts(GridResult result) => ResultTable.Of(
        "counts",
        result.Counts,
        ("count", count => count.Count),
        ("power_mw", count => count.Plan.PowerMw()),
        ("energy_mwh", count => count.Plan.EnergyMwh()),
        ("annual_cost", count => count.Plan.Expected(battery => battery.AnnualCost)),
        ("total_cost", count => count.TotalCost),
        ("lower_bound", count => count.LowerBound),
        ("cost_without_storage", count => count.CostWithoutStorage),
        ("eev", count => count.Value?.Eev),
        ("vss", count => count.Value?.Vss),
        ("evpi", count => count.Value?.Evpi),
        ("expected_cost", count => count.Confidence?.ExpectedCost),
        ("expected_cost_low", count => count.Confidence?.ExpectedCostLow),
        ("expected_cost_high", count => count.Confidence?.ExpectedCostHigh),
        ("gap_high", count => count.Confidence?.GapHigh));

    private static ResultTable CountPlans(GridResult result)
    {
        var plans = result.Counts.Select(count => (count.Count, Table: GridDecisionWriter.Batteries("plan", count.Plan))).ToList();
        return new("count_plans", ["count", .. plans[0].Table.Headers], plans.SelectMany(plan => plan.Table.Rows, (plan, row) => (object?[])[plan.Count, .. row]));
    }

    private static ResultTable MarginalValues(GridResult result) => ResultTable.Of(
        "marginal_values",
        result.MarginalValues,
        ("site", value => value.Site),
        ("bus", value => value.Bus),
        ("technology", value => value.Technology),
        ("duration_h", value => value.DurationHours),
        ("built_mw", value => value.BuiltMw),
        ("value_per_mw", value => value.ValuePerMw),
        ("cost_per_mw", value => value.CostPerMw),
        ("year", value => value.Year),
        ("node", value => value.Node));
}
