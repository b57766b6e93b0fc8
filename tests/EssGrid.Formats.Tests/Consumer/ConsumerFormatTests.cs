using EssGrid.Studies.Consumer;

namespace EssGrid.Formats.Tests.Consumer;

public sealed class ConsumerFormatTests : IDisposable
{
    private const string DemandCharge = "tariff.demand_charges=[{cost_per_kw_month: 10}]";

    private readonly ConsumerStudyFile _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("{from: 0.1, to: 0.4, step: 0.1}", 0.1, 0.2, 0.3, 0.4)]
    [InlineData("{from: 10, to: 35, step: 10}", 10.0, 20.0, 30.0, 35.0)]
    [InlineData("{from: 5, to: 5, step: 1}", 5.0)]
    [InlineData("[30, 10, 30]", 10.0, 30.0)]
    public void Sizes_are_distinct_and_rising_and_include_both_ends(string written, params double[] sizes) =>
        Assert.Equal(sizes, _study.Problem($"candidates.power_kw={written}").PowersKw);

    [Fact]
    public void A_preset_has_the_figures_of_the_paper_and_any_of_them_can_be_changed() =>
        Assert.Equal<BatteryType>(
            [new("vrla", 2000, 950, 70, 1, 0.85, 0, 1, 10, 1), new("cheap", 1050, 300, 60, 1, 0.6, 0.2, 1, 15, 1)],
            _study.Problem("currency=CNY", "batteries=[vrla, {preset: psb, name: cheap, cost_per_kwh: 300, soc_min: 0.2}]").Batteries);

    [Fact]
    public void Periods_give_prices_by_hour_weekday_and_season_and_the_first_that_fits_holds()
    {
        var problem = _study.Problem(
            "tariff.buy_per_kwh={periods: [{price: 3, months: nov-feb, days: weekdays, hours: '16:30-19'}, {price: 1, hours: 22-6}, "
            + "{price: 4, months: [7, aug], days: [sat, Sunday]}, {price: 2}]}");
        double Price(int month, int day, double hour) =>
            problem.Tariff.BuyPerKwh.Day(problem.Dates.IndexOf(new(2023, month, day)))[(int)(2 * hour)];

        // 2 January 2023 was a Monday, and 1 July a Saturday.
        Assert.Equal(48, problem.LoadKw.StepsPerDay);
        Assert.Equal([1, 2, 2, 3, 3, 2, 1], ((double[])[5.5, 6, 16, 16.5, 18.5, 19, 22]).Select(hour => Price(1, 2, hour)));
        Assert.Equal([2, 2, 4, 1, 2], (double[])[Price(1, 1, 17), Price(3, 1, 17), Price(7, 1, 12), Price(7, 1, 23), Price(7, 3, 12)]);
    }

    [Fact]
    public void Peaks_are_taken_over_the_window_of_the_meter()
    {
        var load = $"load=[{string.Join(", ", Enumerable.Range(0, 288).Select(step => step == 4 ? 400 : 100))}]";

        Assert.Equal(400, _study.Problem(load).LoadKw.Values.Max());
        Assert.Equal(200, _study.Problem(load, DemandCharge).LoadKw.Values.Max(), 1e-9);
        Assert.Equal(150, _study.Problem(load, DemandCharge, "tariff.demand_window_minutes=30").LoadKw.Values.Max(), 1e-9);
    }

    [Fact]
    public void A_short_history_under_a_demand_charge_is_warned_of()
    {
        _study.Folder.Write("load.csv", "load_kw\n" + string.Concat(Enumerable.Repeat("100\n", 24 * 40)));

        var header =
            _study.Read("load={file: load.csv, start: 2024-01-01, step_minutes: 60}", DemandCharge, "tariff.demand_window_minutes=15").Header;

        Assert.Collection(
            header.Warnings,
            warning => Assert.Contains("steps of 60 minutes, but demand is billed on 15", warning, StringComparison.Ordinal),
            warning => Assert.Contains("40 days, which stand for the whole year", warning, StringComparison.Ordinal),
            warning => Assert.Contains("lacks days of 2024-02.", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void Negative_load_is_export_and_joins_the_pv()
    {
        var alone = _study.Problem("load=[100, -40]");
        var withPv = _study.Problem("load=[100, -40]", "pv=[5, 10]");

        Assert.Equal([100, 0], alone.LoadKw.Resample(2).Values, Near);
        Assert.Equal([0, 40], alone.PvKw.Resample(2).Values, Near);
        Assert.Equal([5, 50], withPv.PvKw.Resample(2).Values, Near);
    }

    [Theory]
    [InlineData(null, "load=[100, -40]")]
    [InlineData("exports more than it buys", "load=[10, -40]")]
    [InlineData("already net of this PV", "load=[100, -40]", "pv=10")]
    [InlineData("in 50% of the hours with PV, such as 0.3 against 0.2", "pv=10", "tariff.pv_sell_per_kwh=[0.2, 0.3]")]
    [InlineData("pays more for selling", "load=[100, -40]", "tariff.pv_sell_per_kwh=0.3")]
    [InlineData(null, "pv=[10, 0]", "tariff.pv_sell_per_kwh=[0.2, 0.3]")]
    [InlineData(null, "pv=10", "tariff.buy_per_kwh=-0.1")]
    public void Doubtful_exports_are_warned_of(string? expected, params string[] overrides)
    {
        var warnings = _study.Read(overrides).Header.Warnings;

        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_summer_of_history_pays_the_charges_of_summer_for_four_months_and_not_all_year()
    {
        // April to September, from a Saturday: 200 kW on weekdays, and 100 kW on weekends.
        var days = Enumerable.Range(0, 183).Select(day => string.Concat(Enumerable.Repeat(day % 7 < 2 ? "100\n" : "200\n", 24)));
        _study.Folder.Write("load.csv", "load_kw\n" + string.Concat(days));
        var study = _study.Read(
            "load={file: load.csv, start: 2023-04-01, step_minutes: 60}",
            "tariff.demand_charges=[{cost_per_kw_month: 20, months: jun-sep}, {cost_per_kw_month: 1, months: dec, days: weekends}]");

        var result = await DirectSearch.RunAsync<ConsumerResult>(study.Open());

        Assert.Equal([4 * 20 * 200, 100], result.Bill.Where(part => part.Item == BillItem.Demand).Select(part => part.Before), Near);
        Assert.Equal(new("2023-10", 31, 1, "2023-09"), result.Months[6]);
        Assert.Equal(new("2024-03", 31, 1, "2023-04"), result.Months[^1]);
        Assert.Contains(study.Header.Warnings, warning => warning.Contains("lacks 6 of the 12 months", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("in CNY", "batteries=[li-ion]")]
    [InlineData("like an earlier battery", "currency=CNY", "batteries=[nas, nas]")]
    [InlineData(
        "life_years is missing", "batteries=[{name: a, cost_per_kw: 1, cost_per_kwh: 1, charge_efficiency: 1, discharge_efficiency: 1}]")]
    [InlineData("It must be below soc_max", "batteries[0].soc_min=0.9", "batteries[0].soc_max=0.1")]
    [InlineData("write 0.08", "economics.discount=8")]
    [InlineData("no size above 0", "candidates.power_kw=0")]
    [InlineData("no less than from", "candidates.power_kw={from: 5, to: 1, step: 1}")]
    [InlineData("limit of 10000 sizes", "candidates.power_kw={from: 0, to: 1e12, step: 1e-9}")]
    [InlineData("limit of 250,000", "candidates={power_kw: {from: 1, to: 1000, step: 1}, energy_kwh: {from: 1, to: 1000, step: 1}}")]
    [InlineData("set 'scale: -1'", "load=[0, -100]")]
    [InlineData("cannot be negative", "pv=[100, -100]")]
    [InlineData("need whole months", DemandCharge, "scenarios.method=gmm")]
    [InlineData("has no effect", "scenarios={method: all-days, clusters: 3}")]
    [InlineData("must be one number", "scenarios={pairing: joint, clusters: {load: 2}}")]
    [InlineData("no effect without demand charges", "tariff.demand_window_minutes=30")]
    [InlineData("divides a day", DemandCharge, "tariff.demand_window_minutes=7")]
    [InlineData("inside a window", "tariff.demand_charges={cost_per_kw_month: 1, hours: '8:10-12'}")]
    [InlineData("twice", "tariff.demand_charges=[{name: a, cost_per_kw_month: 1}, {name: a, cost_per_kw_month: 2}]")]
    [InlineData("no price at 00:00 on a Sunday in January", "tariff.buy_per_kwh={periods: [{price: 1, days: mon-sat}]}")]
    [InlineData("never applies", "tariff.buy_per_kwh={periods: [{price: 1}, {price: 2, hours: 8-12}]}")]
    [InlineData("24-hour clock", "tariff.buy_per_kwh={periods: [{price: 1, hours: 8-25}, {price: 2}]}")]
    [InlineData("24-hour clock", "tariff.buy_per_kwh={periods: [{price: 1, hours: 8}, {price: 2}]}")]
    [InlineData("jun-sep", "tariff.buy_per_kwh={periods: [{price: 1, months: summer}, {price: 2}]}")]
    [InlineData("jun-sep", "tariff.buy_per_kwh={periods: [{price: 1, months: 0-3}, {price: 2}]}")]
    public void Bad_input_is_refused_with_its_cause(string expected, params string[] overrides) => _study.Refuses(expected, overrides);

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;
}
