using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Consumer;

namespace EssGrid.Formats.Consumer;

internal sealed class ConsumerResultWriter : ResultWriter<ConsumerResult>
{
    protected override JsonObject Keys(ConsumerResult result) => new()
    {
        ["best"] = Json(result.Best),
        ["exact"] = Json(result.Exact),
        ["deterministic"] = Json(result.Deterministic),
        ["finance"] = result.Finance is not { } finance ? null : new JsonObject
        {
            ["investment"] = finance.Investment,
            ["saving_per_year"] = finance.SavingPerYear,
            ["upkeep_per_year"] = finance.UpkeepPerYear,
            ["npv"] = finance.NetPresentValue,
            ["payback_years"] = finance.PaybackYears,
            ["discounted_payback_years"] = finance.DiscountedPaybackYears,
            ["irr"] = finance.InternalRateOfReturn,
            ["cycles_per_year"] = finance.CyclesPerYear,
        },
        ["real_days_profit"] = result.RealDaysProfit,
        ["bill"] = new JsonObject { ["before"] = Bill(result, part => part.Before), ["after"] = Bill(result, part => part.After) },
        ["months"] = ResultJson.List(result.Months, month => new JsonObject
        {
            ["month"] = month.Month,
            ["days"] = month.Days,
            ["weight"] = month.Weight,
            ["borrowed_from"] = month.BorrowedFrom,
        }),
        ["span"] = result.ScenarioUnit == ScenarioUnit.Month ? "month" : "day",
        ["batteries"] = ResultJson.List(result.Batteries, type => new JsonObject
        {
            ["name"] = type.Battery,
            ["best"] = Json(type.Best),
            ["exact"] = Json(type.Exact),
            ["deterministic"] = Json(type.Deterministic),
        }),
        ["clusters"] = ResultJson.List(result.Clusters, clusters => new JsonObject
        {
            ["series"] = clusters.Series.ToLowerInvariant(),
            ["probabilities"] = ResultJson.List(clusters.Probabilities, probability => probability),
        }),
    };

    protected override IEnumerable<ResultTable> Tables(ConsumerResult result)
    {
        yield return ResultTable.Of(
            "candidates",
            result.Candidates,
            ("battery", design => design.Battery),
            ("power_kw", design => design.PowerKw),
            ("energy_kwh", design => design.EnergyKwh),
            ("expected_profit", design => design.ExpectedProfit));
        yield return ResultTable.Of(
            "scenarios",
            result.Scenarios,
            ("scenario", scenario => scenario.Name),
            ("probability", scenario => scenario.Probability),
            ("profit", scenario => scenario.Profit));
        yield return ResultTable.Of(
            "scenario_profits",
            result.ScenarioEnergiesKwh.SelectMany((energyKwh, i) => result.Scenarios.Select(s => (energyKwh, s.Name, Profit: s.Profits[i]))),
            ("battery", _ => result.Shown!.Battery),
            ("power_kw", _ => result.Shown!.PowerKw),
            ("energy_kwh", row => row.energyKwh),
            ("scenario", row => row.Name),
            ("profit", row => row.Profit));
        yield return ResultTable.Of(
            "bill", result.Bill, ("part", part => part.Item), ("charge", part => part.Charge), ("before", part => part.Before),
            ("after", part => part.After));
        yield return ResultTable.Of(
            "peaks",
            result.Peaks,
            ("month", peak => peak.Month),
            ("charge", peak => peak.Charge),
            ("before_kw", peak => peak.BeforeKw),
            ("after_kw", peak => peak.AfterKw));
        yield return new(
            "dispatch",
            ["scenario", "date", "time", "load_kw", "pv_kw", "buy_per_kwh", "pv_used_kw", "bought_kw", "charge_kw", "discharge_kw",
                "stored_kwh", "pv_curtailed_kw"],
            result.Scenarios.SelectMany(scenario => scenario.Days.SelectMany(day => Rows(scenario.Name, day))));
    }

    private static IEnumerable<object?[]> Rows(string scenario, DayOperation day) => day.LoadKw.Select((loadKw, step) => (object?[])
    [
        scenario,
        day.Date,
        new TimeOnly(step * TimeSpan.TicksPerDay / day.LoadKw.Length),
        loadKw,
        day.PvKw[step],
        day.BuyPerKwh[step],
        day.PvUsedKw[step],
        day.BoughtKw[step],
        Math.Max(0, day.BatteryKw[step]),
        Math.Max(0, -day.BatteryKw[step]),
        day.StoredKwh[step],
        day.PvCurtailedKw[step],
    ]);

    private static JsonObject Bill(ConsumerResult result, Func<BillPart, double> amount)
    {
        var bill = new JsonObject();
        foreach (var item in Enum.GetValues<BillItem>())
        {
            bill[ResultJson.Name(item)] = result.Bill.Where(part => part.Item == item).Sum(amount);
        }

        bill["total"] = result.Bill.Sum(amount);
        return bill;
    }

    private static JsonObject? Json(Design? design) => design is null ? null : new()
    {
        ["battery"] = design.Battery,
        ["power_kw"] = design.PowerKw,
        ["energy_kwh"] = design.EnergyKwh,
        ["expected_profit"] = design.ExpectedProfit,
    };

    private static JsonObject? Json(MeanDayDesign? deterministic)
    {
        var json = Json(deterministic?.Design);
        json?.Add("mean_day_profit", deterministic!.MeanDayProfit);
        return json;
    }
}
