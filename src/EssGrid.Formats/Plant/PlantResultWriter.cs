using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Plant;

namespace EssGrid.Formats.Plant;

/// <summary>The keys and tables of a plant study's result.</summary>
internal sealed class PlantResultWriter : ResultWriter<PlantResult>
{
    private static readonly (string Header, Func<PlantOutcome, object?> Cell)[] OutcomeColumns =
    [
        ("power_kw", outcome => outcome.PowerKw),
        ("energy_kwh", outcome => outcome.EnergyKwh),
        ("investment", outcome => outcome.Investment),
        ("daily_gain", outcome => outcome.Gain),
        ("daily_net_revenue", outcome => outcome.NetRevenue),
        ("daily_sales", outcome => outcome.Sales),
        ("daily_penalties", outcome => outcome.Penalties),
        ("daily_converter_cost", outcome => outcome.ConverterCost),
        ("daily_cell_cost", outcome => outcome.CellCost),
        ("daily_upkeep", outcome => outcome.Upkeep),
        ("daily_shortfall_kwh", outcome => outcome.ShortfallKwh),
        ("daily_curtailed_kwh", outcome => outcome.CurtailedKwh),
        ("cycle_life_years", outcome => outcome.CycleLifeYears),
        ("life_years", outcome => outcome.LifeYears),
        ("life_cycles", outcome => outcome.LifeCycles),
        ("wear_cost_per_kwh", outcome => outcome.WearCostPerKwh),
    ];

    protected override JsonObject Keys(PlantResult result) => new()
    {
        ["best"] = Design(result.Best),
        ["best_built"] = result.BestBuilt is { } built ? Design(built) : null,
        ["no_battery"] = Design(result.NoBattery),
        ["schemes"] = Schemes(result).ToJson(),
        ["fitting_days"] = result.FittingDays,
        ["held_out_days"] = result.HeldOutDays,
        ["forecast"] = result.UsesPersistence ? "persistence" : "given",
        ["density_rmse"] = FitErrorsJson(FitErrors.Mean(result.Densities.Select(density => density.Fitting))),
        ["held_out_density_rmse"] = FitErrorsJson(FitErrors.Mean(result.Densities.Select(density => density.HeldOut))),
    };

    protected override IEnumerable<ResultTable> Tables(PlantResult result) =>
    [
        ResultTable.Of("candidates", result.Candidates, OutcomeColumns),
        Schemes(result),
        ResultTable.Of(
            "sensitivity", result.Sensitivity, [("cost_per_kwh", row => row.CostPerKwh), .. ColumnsOf<CostSensitivity>(row => row.Best)]),
        Densities(result),
        Horizon(result.Horizon),
        Dispatch(result),
    ];

    private static IEnumerable<(string, Func<TRow, object?>)> ColumnsOf<TRow>(Func<TRow, PlantOutcome> outcome) =>
        OutcomeColumns.Select(column => (column.Header, new Func<TRow, object?>(row => column.Cell(outcome(row)))));

    private static JsonObject Outcome(PlantOutcome outcome) =>
        new(OutcomeColumns.Select(column => KeyValuePair.Create(column.Header, ResultJson.Cell(column.Cell(outcome)))));

    private static JsonObject Design(PlantDesign design)
    {
        var json = Outcome(design.Fitting);
        json["held_out"] = Outcome(design.HeldOut);
        return json;
    }

    private static JsonObject? FitErrorsJson(FitErrors? errors) =>
        errors is null ? null : new() { ["kernel"] = errors.Kernel, ["normal"] = errors.Normal, ["t"] = errors.StudentT };

    /// <summary>On the held-out days.</summary>
    private static ResultTable Schemes(PlantResult result) => ResultTable.Of<(string Name, PlantDesign Design)>(
        "schemes",
        result.Schemes.Select(row => (Name: ResultJson.Name(row.Scheme), row.Design)).Append((Name: "no_battery", Design: result.NoBattery)),
        [
            ("scheme", row => row.Name),
            .. ColumnsOf<(string Name, PlantDesign Design)>(row => row.Design.HeldOut),
            ("fitting_daily_gain", row => row.Design.Fitting.Gain),
        ]);

    private static ResultTable Densities(PlantResult result) => ResultTable.Of(
        "densities",
        result.Densities,
        ("time", row => row.Time),
        ("lead_minutes", row => row.LeadMinutes),
        ("observations", row => row.Observations),
        ("mean", row => row.Mean),
        ("standard_deviation", row => row.Deviation),
        ("bandwidth", row => row.Bandwidth),
        ("rmse_kernel", row => row.Fitting.Kernel),
        ("rmse_normal", row => row.Fitting.Normal),
        ("rmse_t", row => row.Fitting.StudentT),
        ("held_out_rmse_kernel", row => row.HeldOut?.Kernel),
        ("held_out_rmse_normal", row => row.HeldOut?.Normal),
        ("held_out_rmse_t", row => row.HeldOut?.StudentT));

    private static ResultTable Horizon(HorizonExample? horizon) => ResultTable.Of(
        "horizon",
        (horizon?.Plans ?? []).SelectMany(plans => plans.Scenarios.Select((plan, index) => (plans.Scheme, Number: index + 1, Plan: plan))),
        ("start", _ => horizon?.Start),
        ("scheme", row => row.Scheme),
        ("scenario", row => row.Number),
        ("probability", row => row.Plan.Probability),
        ("revenue", row => row.Plan.Revenue),
        ("end_soc", row => row.Plan.Soc[^1]));

    private static ResultTable Dispatch(PlantResult result) => ResultTable.Of(
        "dispatch",
        result.Dispatch,
        ("time", step => step.Start),
        ("measured_kw", step => step.MeasuredKw),
        ("schedule_kw", step => step.ScheduleKw),
        ("charge_kw", step => Math.Max(0, -step.BatteryKw)),
        ("discharge_kw", step => Math.Max(0, step.BatteryKw)),
        ("delivered_kw", step => step.DeliveredKw),
        ("curtailed_kw", step => step.CurtailedKw),
        ("shortfall_kw", step => step.ShortfallKw),
        ("soc", step => step.Soc));
}
