using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>The keys and tables of a grid study's result.</summary>
internal sealed class GridResultWriter : ResultWriter<GridResult>
{
    /// <summary>The first columns of any table of batteries.</summary>
    public static ImmutableArray<(string Header, Func<PlannedBattery, object?> Cell)> BoughtColumns { get; } =
    [
        ("site", battery => battery.Site),
        ("bus", battery => battery.Bus),
        ("technology", battery => battery.Technology),
        ("power_mw", battery => battery.PowerMw),
        ("energy_mwh", battery => battery.EnergyMwh),
        ("annual_cost", battery => battery.AnnualCost),
        ("year", battery => battery.Year),
    ];

    protected override JsonObject Keys(GridResult result) => new()
    {
        ["total_cost"] = result.TotalCost,
        ["lower_bound"] = result.LowerBound,
        ["gap"] = result.Gap,
        ["cost_without_storage"] = result.CostWithoutStorage,
        ["saving"] = result.CostWithoutStorage - result.TotalCost,
        ["power_mw"] = result.Plan.PowerMw(),
        ["energy_mwh"] = result.Plan.EnergyMwh(),
        ["costs"] = Costs(result.Costs),
        ["costs_without_storage"] = Costs(result.CostsWithoutStorage),
        ["plan"] = Plan(result).ToJson(),
        ["value"] = new JsonObject
        {
            ["ev"] = result.Value?.Ev,
            ["eev"] = result.Value?.Eev,
            ["vss"] = result.Value?.Vss,
            ["wait_and_see"] = result.Value?.WaitAndSee,
            ["evpi"] = result.Value?.Evpi,
        },
        ["adequacy"] = Adequacy(result.Adequacy),
        ["adequacy_without_storage"] = Adequacy(result.AdequacyWithoutStorage),
        ["co2_t"] = result.Co2T,
        ["co2_t_without_storage"] = result.Co2WithoutStorageT,
        ["passed_through_mwh"] = result.PassedThroughMwh,
        ["plan_was_given"] = result.PlanWasGiven,
        ["confidence"] = GridEvidenceWriter.Confidence(result.Confidence),
        ["reliability"] = GridEvidenceWriter.Reliability(result.Reliability),
        ["risk"] = GridEvidenceWriter.Risk(result.Risk),
        ["reduction"] = GridEvidenceWriter.Reduction(result.Reduction),
        ["stages"] = result.Years.IsEmpty ? null : GridEvidenceWriter.Stages(result).ToJson(),
        ["counts"] = result.Counts.IsEmpty ? null : GridEvidenceWriter.Counts(result).ToJson(),
        ["additions"] = GridDecisionWriter.Additions(result.Additions ?? []).ToJson(),
        ["additions_without_storage"] = GridDecisionWriter.Additions(result.AdditionsWithoutStorage).ToJson(),
        ["security"] = GridDecisionWriter.Security(result.Security),
        ["tree"] = GridDecisionWriter.Tree(result),
        ["range"] = GridDecisionWriter.Range(result.Range),
    };

    protected override IEnumerable<ResultTable> Tables(GridResult result) =>
    [
        Plan(result),
        Scenarios(result),
        Iterations(result),
        Dispatch(result),
        Congestion(result),
        Shortages(result),
        Prices(result),
        .. result.Chronology?.Schedule is { } schedule ? new[] { Schedule(schedule) } : [],
        .. GridEvidenceWriter.Tables(result),
        .. GridDecisionWriter.Tables(result),
    ];

    private static JsonObject Costs(CostParts costs) => new()
    {
        ["investment"] = costs.Investment,
        ["generation"] = costs.Generation,
        ["reserve"] = costs.Reserve,
        ["storage_operation"] = costs.StorageOperation,
        ["unserved_load"] = costs.UnservedLoad,
        ["unmet_reserve"] = costs.UnmetReserve,
        ["unmet_renewable"] = costs.UnmetRenewable,
        ["risk_premium"] = costs.RiskPremium,
        ["co2"] = costs.Co2,
        ["starts"] = costs.Starts,
        ["no_load"] = costs.NoLoad,
        ["sites"] = costs.Sites,
        ["additions"] = costs.Additions,
    };

    private static JsonObject Adequacy(Adequacy adequacy) => new()
    {
        ["unserved_mwh"] = adequacy.UnservedMwh,
        ["loss_of_load_h"] = adequacy.LossOfLoadHours,
        ["unmet_reserve_mwh"] = adequacy.UnmetReserveMwh,
        ["unmet_renewable_mwh"] = adequacy.RenewableShortfallMwh,
        ["curtailed_mwh"] = adequacy.CurtailedMwh,
        ["renewable_share"] = adequacy.RenewableShare,
    };

    private static ResultTable Plan(GridResult result) => ResultTable.Of(
        "plan",
        result.Plan,
        [
            .. BoughtColumns,
            ("last_year", battery => battery.LastYear),
            ("energy_revenue", battery => battery.EnergyRevenue),
            ("reserve_revenue", battery => battery.ReserveRevenue),
            ("cycles_per_year", battery => battery.CyclesPerYear),
            ("node", battery => battery.Node),
        ]);

    private static ResultTable Prices(GridResult result) => ResultTable.Of(
        "prices",
        result.Prices,
        ("bus", price => price.Bus),
        ("mean", price => price.WithPlan.Mean),
        ("p5", price => price.WithPlan.Low),
        ("p95", price => price.WithPlan.High),
        ("mean_without_storage", price => price.WithoutStorage.Mean),
        ("p5_without_storage", price => price.WithoutStorage.Low),
        ("p95_without_storage", price => price.WithoutStorage.High));

    private static ResultTable Scenarios(GridResult result) => ResultTable.Of(
        "scenarios",
        result.Scenarios,
        ("scenario", scenario => scenario.Name),
        ("probability", scenario => scenario.Probability),
        ("operating_cost", scenario => scenario.OperatingCost),
        ("operating_cost_without_storage", scenario => scenario.OperatingCostWithoutStorage),
        ("unserved_mwh", scenario => scenario.Adequacy.UnservedMwh),
        ("loss_of_load_h", scenario => scenario.Adequacy.LossOfLoadHours),
        ("unmet_reserve_mwh", scenario => scenario.Adequacy.UnmetReserveMwh),
        ("unmet_renewable_mwh", scenario => scenario.Adequacy.RenewableShortfallMwh),
        ("curtailed_mwh", scenario => scenario.Adequacy.CurtailedMwh),
        ("renewable_share", scenario => scenario.Adequacy.RenewableShare));

    private static ResultTable Iterations(GridResult result) => ResultTable.Of(
        "iterations",
        result.Iterations,
        ("iteration", iteration => iteration.Number),
        ("lower_bound", iteration => iteration.LowerBound),
        ("upper_bound", iteration => iteration.UpperBound),
        ("gap", iteration => iteration.Gap),
        ("trial_cost", iteration => iteration.Cost),
        ("trial_power_mw", iteration => iteration.PowerMw));

    private static ResultTable Dispatch(GridResult result)
    {
        var (usual, more) = (UsualDispatch(result), result.MoreDispatch);
        return usual with
        {
            Headers = [.. usual.Headers, .. more.Keys],
            Rows = usual.Rows.Select((row, hour) => (object?[])[.. row, .. more.Values.Select(column => (object)column[hour])]),
        };
    }

    private static ResultTable UsualDispatch(GridResult result) => ResultTable.Of(
        "dispatch",
        result.Dispatch,
        ("period", hour => hour.Period),
        ("hour", hour => hour.Hour),
        ("demand_mw", hour => hour.DemandMw),
        ("thermal_mw", hour => hour.ThermalMw),
        ("wind_mw", hour => hour.WindMw),
        ("solar_mw", hour => hour.SolarMw),
        ("charge_mw", hour => hour.ChargeMw),
        ("discharge_mw", hour => hour.DischargeMw),
        ("stored_mwh", hour => hour.StoredMwh),
        ("curtailed_mw", hour => hour.CurtailedMw),
        ("unserved_mw", hour => hour.UnservedMw),
        ("net_load_mw", hour => hour.NetLoadMw),
        ("net_load_without_storage_mw", hour => hour.NetLoadWithoutStorageMw));

    /// <summary>To the watt, which halves a file of a million numbers.</summary>
    private static ResultTable Schedule(ReportedSchedule schedule)
    {
        var times = schedule.Layout.Periods.SelectMany(period => Enumerable.Range(0, period.Hours), (period, hour) => (period.Name, Hour: hour));
        return new(
            "schedule",
            ["scenario", "period", "hour", .. schedule.Columns.Select(column => column.Name)],
            times.Select((when, at) =>
                (object?[])[schedule.Scenario, when.Name, when.Hour, .. schedule.Columns.Select(column => (object)Math.Round(column.Values[at], 6))]));
    }

    private static ResultTable Congestion(GridResult result) => ResultTable.Of(
        "congestion",
        result.Congestion,
        ("from_bus", line => line.FromBus),
        ("to_bus", line => line.ToBus),
        ("limit_mw", line => line.LimitMw),
        ("hours_per_year", line => line.HoursPerYear),
        ("value_per_mw_year", line => line.ValuePerMwYear),
        ("hours_after_outages", line => line.HoursAfterOutages));

    private static ResultTable Shortages(GridResult result) => ResultTable.Of(
        "shortages",
        result.Shortages,
        ("scenario", shortage => shortage.Scenario),
        ("kind", shortage => Name(shortage.Kind)),
        ("period", shortage => shortage.Period),
        ("hour", shortage => shortage.Hour),
        ("bus", shortage => shortage.Bus),
        ("shortage_mw", shortage => shortage.Mw),
        ("mwh_per_year", shortage => shortage.MwhPerYear),
        ("year", shortage => shortage.Year),
        ("node", shortage => shortage.Node));

    /// <summary>As the study names the penalty for it.</summary>
    private static string Name(ShortageKind kind) => kind switch
    {
        ShortageKind.UnservedLoad => "unserved_load",
        ShortageKind.UnmetReserve => "unmet_reserve",
        _ => "unmet_renewable",
    };
}
