using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Feeder;

namespace EssGrid.Formats.Feeder;

internal sealed class FeederResultWriter : ResultWriter<FeederResult>
{
    private static readonly (string Key, Func<BenefitSplit, double> Amount)[] Parts =
    [
        ("arbitrage", split => split.Arbitrage),
        ("fuel_saving", split => split.FuelSaving),
        ("reliability", split => split.Reliability),
        ("upgrade_deferral", split => split.Deferral),
        ("surplus_value", split => split.SurplusValue),
        ("investment", split => split.Investment),
    ];

    protected override JsonObject Keys(FeederResult result) => new()
    {
        ["best"] = Summary(result.Best),
        ["benefits"] = new JsonObject(Parts.Select(part => KeyValuePair.Create(part.Key, (JsonNode?)part.Amount(result.Best.Benefits)))),
        ["plan"] = Stages("plan", result.Best.Plans).ToJson(),
        ["one_stage"] = Summary(result.OneStage),
        ["value_of_staging"] = result.Best.Benefits.Npv - result.OneStage.Benefits.Npv,
        ["patterns"] = Patterns(result).ToJson(),
    };

    protected override IEnumerable<ResultTable> Tables(FeederResult result) =>
    [
        Stages("plan", result.Best.Plans),
        Stages("foresight", result.Patterns.Select(outcome => outcome.Foresight)),
        Patterns(result),
        ResultTable.Of(
            "sites",
            result.Sites,
            ("bus", site => site.Bus),
            ("power_kw", site => site.FirstStage.PowerKw),
            ("energy_kwh", site => site.FirstStage.EnergyKwh),
            ("npv", site => site.Benefits.Npv),
            ("meets_limits", site => site.MeetsLimits)),
        Years(result),
        PeakDays(result),
    ];

    private static JsonObject Summary(FeederStrategy strategy) => new()
    {
        ["bus"] = strategy.Bus,
        ["power_kw"] = strategy.FirstStage.PowerKw,
        ["energy_kwh"] = strategy.FirstStage.EnergyKwh,
        ["npv"] = strategy.Benefits.Npv,
        ["meets_limits"] = strategy.MeetsLimits,
    };

    private static ResultTable Stages(string name, IEnumerable<FeederPlan> plans) => ResultTable.Of<(FeederPlan Plan, PlanStage Stage)>(
        name,
        plans.SelectMany(plan => plan.Stages.Select(stage => (plan, stage))),
        [
            ("pattern", row => row.Plan.Pattern.Name),
            ("stage", row => row.Stage.Number),
            ("first_year", row => row.Stage.FirstYear),
            ("last_year", row => row.Stage.LastYear),
            ("bus", row => row.Plan.Bus),
            ("power_kw", row => row.Stage.Bought.PowerKw),
            ("energy_kwh", row => row.Stage.Bought.EnergyKwh),
            ("total_power_kw", row => row.Stage.Total.PowerKw),
            ("total_energy_kwh", row => row.Stage.Total.EnergyKwh),
            .. Parts.Select(part => (part.Key, (Func<(FeederPlan, PlanStage Stage), object?>)(row => part.Amount(row.Stage.Benefits)))),
            ("npv", row => row.Stage.Benefits.Npv),
        ]);

    private static ResultTable Patterns(FeederResult result) => ResultTable.Of(
        "patterns",
        result.Patterns,
        ("pattern", outcome => outcome.Plan.Pattern.Name),
        ("probability", outcome => outcome.Plan.Pattern.Probability),
        ("npv", outcome => outcome.Plan.Benefits.Npv),
        ("npv_all_days", outcome => outcome.OnAllDays?.Benefits.Npv),
        ("npv_with_foresight", outcome => outcome.Foresight.Benefits.Npv),
        ("meets_limits", outcome => outcome.Plan.MeetsLimits),
        ("voltage_share", outcome => outcome.Plan.VoltageShare),
        ("voltage_share_worst_year", outcome => outcome.Plan.WorstYearVoltageShare),
        ("voltage_share_all_days", outcome => outcome.OnAllDays?.VoltageShare),
        ("voltage_share_without_storage", outcome => outcome.WithoutStorage.VoltageShare),
        ("curve_r_squared", outcome => outcome.Curve.RSquared),
        ("npv_typical_days", outcome => outcome.OnTypicalDays?.Benefits.Npv));

    private static ResultTable Years(FeederResult result) => ResultTable.Of(
        "years",
        result.Patterns.SelectMany(outcome => outcome.Years.Select(year => (outcome.Plan.Pattern, Year: year))),
        ("pattern", row => row.Pattern.Name),
        ("year", row => row.Year.Year),
        ("pv_kw", row => row.Pattern.InstalledKw[row.Year.Year - 1]),
        ("power_kw", row => row.Year.InService.PowerKw),
        ("energy_kwh", row => row.Year.InService.EnergyKwh),
        ("typical_days", row => row.Year.TypicalDays),
        ("peak_kw", row => row.Year.WithStorage.PeakKw),
        ("peak_without_storage_kw", row => row.Year.WithoutStorage.PeakKw),
        ("peak_shaving_rate", row => row.Year.PeakShavingRate),
        ("max_shaving_kw", row => row.Year.MaxShavingKw),
        ("mean_shift_kw", row => row.Year.MeanShiftKw),
        ("violation_hours", row => row.Year.WithStorage.ViolationHours),
        ("violation_hours_without_storage", row => row.Year.WithoutStorage.ViolationHours),
        ("min_voltage_pu", row => row.Year.WithStorage.MinVoltagePu),
        ("min_voltage_without_storage_pu", row => row.Year.WithoutStorage.MinVoltagePu),
        ("max_voltage_pu", row => row.Year.WithStorage.MaxVoltagePu),
        ("max_voltage_without_storage_pu", row => row.Year.WithoutStorage.MaxVoltagePu));

    private static ResultTable PeakDays(FeederResult result) => ResultTable.Of(
        "dispatch",
        from outcome in result.Patterns
        from year in outcome.Years
        from hour in year.PeakDay.Index()
        select (outcome.Plan.Pattern.Name, year.Year, Hour: hour.Index, Flow: hour.Item),
        ("pattern", row => row.Name),
        ("year", row => row.Year),
        ("hour", row => row.Hour),
        ("substation_kw", row => row.Flow.WithStorageKw),
        ("substation_without_storage_kw", row => row.Flow.WithoutStorageKw),
        ("substation_load_only_kw", row => row.Flow.LoadOnlyKw),
        ("charge_kw", row => Math.Max(0, row.Flow.BatteryKw)),
        ("discharge_kw", row => Math.Max(0, -row.Flow.BatteryKw)),
        ("soc", row => row.Flow.StateOfCharge));
}
