using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Microgrid;
using static System.FormattableString;

namespace EssGrid.Formats.Microgrid;

/// <summary>The keys and tables of a microgrid study's result.</summary>
internal sealed class MicrogridResultWriter : ResultWriter<MicrogridResult>
{
    protected override JsonObject Keys(MicrogridResult result) => new()
    {
        ["best"] = Capacities("best", [result.Best]).ToJson()[0]!.DeepClone(),
        ["best_dynamic"] = Capacities("best_dynamic", [result.BestDynamic]).ToJson()[0]!.DeepClone(),
        ["profit_boundary_kwh"] = result.ProfitBoundaryKwh,
        ["break_even_cost_per_kwh"] = result.Featured.BreakEvenCostPerKwh,
        ["break_even_energy_kwh"] = result.Featured.EnergyKwh,
        ["exact_daily_saving"] = result.ExactDailySaving,
        ["sensitivity"] = Sensitivity(result).ToJson(),
    };

    protected override IEnumerable<ResultTable> Tables(MicrogridResult result) =>
        [Capacities("candidates", result.Candidates), Sensitivity(result), Days(result), Dispatch(result)];

    private static ResultTable Capacities(string name, IEnumerable<CapacityAppraisal> capacities) => ResultTable.Of(
        name,
        capacities,
        ("energy_kwh", capacity => capacity.EnergyKwh),
        ("daily_saving", capacity => capacity.MeanDay.Saving),
        ("cycle_life_years", capacity => capacity.CycleLifeYears),
        ("life_years", capacity => capacity.LifeYears),
        ("static_criterion", capacity => capacity.StaticCriterion),
        ("dynamic_criterion", capacity => capacity.DynamicCriterion),
        ("power_kw", capacity => capacity.PowerKw),
        ("daily_drawn_kwh", capacity => capacity.MeanDay.DrawnKwh),
        ("lifetime_saving", capacity => capacity.LifetimeSaving),
        ("lifetime_subsidy", capacity => capacity.LifetimeSubsidy),
        ("investment", capacity => capacity.Investment),
        ("lifetime_upkeep", capacity => capacity.LifetimeUpkeep));

    private static ResultTable Sensitivity(MicrogridResult result) => ResultTable.Of(
        "sensitivity",
        result.Sensitivity,
        ("cost_per_kwh", row => row.Terms.CostPerKwh),
        ("tariff", row => result.Problem.Tariffs[row.Terms.Tariff].Name),
        ("price_scale", row => row.Terms.PriceScale),
        ("subsidy_per_kwh", row => row.Terms.SubsidyPerKwh),
        ("energy_kwh", row => row.Featured.EnergyKwh),
        ("static_criterion", row => row.Featured.StaticCriterion),
        ("best_energy_kwh", row => row.Best.EnergyKwh),
        ("best_static_criterion", row => row.Best.StaticCriterion),
        ("profit_boundary_kwh", row => row.ProfitBoundaryKwh ?? double.NaN));

    private static ResultTable Days(MicrogridResult result) => ResultTable.Of(
        "days",
        result.Days.Index(),
        ("date", day => Date(result, day.Index)),
        ("saving", day => day.Item.Saving),
        ("drawn_kwh", day => day.Item.DrawnKwh),
        ("life_loss", day => day.Item.LifeLoss));

    private static ResultTable Dispatch(MicrogridResult result)
    {
        var (problem, schedule, day) = (result.Problem, result.Schedule, result.Schedule.Day);
        return ResultTable.Of(
            "dispatch",
            Enumerable.Range(0, schedule.BatteryKw.Length),
            ("date", _ => Date(result, day)),
            ("hour", t => t * problem.LoadKw.StepHours()),
            ("buy_per_kwh", t => problem.Tariffs[0].BuyPerKwh.Day(day)[t]),
            ("load_kw", t => problem.LoadKw.Day(day)[t]),
            ("wind_kw", t => problem.WindKw.Day(day)[t]),
            ("pv_kw", t => problem.PvKw.Day(day)[t]),
            ("charge_kw", t => Math.Max(0, schedule.BatteryKw[t])),
            ("discharge_kw", t => Math.Max(0, -schedule.BatteryKw[t])),
            ("bought_kw", t => schedule.PurchaseKw[t]),
            ("curtailed_kw", t => schedule.CurtailedKw[t]),
            ("soc", t => schedule.StateOfCharge[t + 1]));
    }

    private static string Date(MicrogridResult result, int day) => result.Problem.LoadKw switch
    {
        { Dates.IsEmpty: true } => "",
        { IsTypicalYear: true } days => Invariant($"{days.Dates[day]:MM-dd}"),
        var days => Invariant($"{days.Dates[day]:yyyy-MM-dd}"),
    };
}
