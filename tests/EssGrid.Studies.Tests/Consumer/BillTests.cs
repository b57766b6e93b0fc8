using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Studies.Consumer;

namespace EssGrid.Studies.Tests.Consumer;

/// <summary>Bills that can be worked out by hand.</summary>
public sealed class BillTests
{
    private const int JuneToSeptember = 0b1111 << 5;

    private static readonly ConsumerProblem Flat = Sites.Plain([.. Enumerable.Repeat(200.0, 24)], [.. Enumerable.Repeat(0.1, 24)]);

    [Fact]
    public async Task A_peak_across_midnight_is_shaved_by_one_charge_of_the_battery()
    {
        var dates = Sites.Dates(new(2023, 3, 1), 31);
        var loadKw = Enumerable.Range(0, 31 * 24).Select(hour => hour is >= 46 and < 50 ? 300.0 : 200);

        var result = await Sites.RunAsync(WithDemandCharge(
            Flat with { Dates = dates, LoadKw = new(dates, 24, [.. loadKw]), PowersKw = [100], EnergiesKwh = [200] }, TimeSlot.AllMonths));

        Assert.Equal(300 - (200 / 4), result.Peaks.Single().AfterKw, 1e-6);
        Assert.Equal(12 * 20 * 50, result.Finance!.SavingPerYear, 1e-4);
    }

    [Fact]
    public async Task A_battery_that_holds_days_of_load_is_found_off_the_grid()
    {
        // Ten days of 300 kW and 21 of 200 kW are flattest at their mean, which takes more than a day's load out of the battery.
        var dates = Sites.Dates(new(2023, 3, 1), 31);
        var loadKw = Enumerable.Range(0, 31 * 24).Select(hour => hour < 240 ? 300.0 : 200);
        var cheap = Sites.Lossless with { CostPerKwh = 0.01 };

        var result = await Sites.RunAsync(
            WithDemandCharge(Flat with { Dates = dates, LoadKw = new(dates, 24, [.. loadKw]), Batteries = [cheap] }, TimeSlot.AllMonths));

        Assert.Equal(240 * (100 - (1000 / 31.0)), result.Exact!.EnergyKwh, 0.1);
    }

    [Theory]
    [InlineData("2022-04-01", 548, 18)]
    [InlineData("2024-01-01", 366, 12)]
    [InlineData("2022-07-15", 365, 13)]
    [InlineData("2021-06-20", 1000, 34)]
    public async Task Any_span_with_every_month_gives_the_bill_of_one_year(string first, int days, int months)
    {
        var dates = Sites.Dates(DateOnly.Parse(first, null), days);
        var prices = dates.SelectMany(date => Enumerable.Repeat(date.Month == 7 ? 0.3 : 0.1, 24));
        var problem = Flat with { Dates = dates, Tariff = Flat.Tariff with { BuyPerKwh = new(dates, 24, [.. prices]) } };

        var byMonth = await Sites.RunAsync(WithDemandCharge(problem, JuneToSeptember));
        var byDay = await Sites.RunAsync(problem);
        var byCluster = await Sites.RunAsync(problem with { Scenarios = new(ScenarioMethod.Kmeans) });

        Assert.Equal(4 * 20 * 200, Before(byMonth, BillItem.Demand), 1e-6);
        Assert.Equal(31 / 365.0, byCluster.Scenarios.Min(scenario => scenario.Probability), 1e-12);
        Assert.All([byMonth, byDay, byCluster], result =>
        {
            Assert.Equal(200 * 24 * ((31 * 0.3) + (334 * 0.1)), Before(result, BillItem.Energy), 1e-6);
            Assert.Equal(months, result.Months.Length);
            Assert.Equal(days, result.Months.Sum(month => month.Days));
            Assert.All(result.Months.GroupBy(month => month.Month[5..]), years => Assert.Equal(1, years.Sum(year => year.Weight), 1e-12));
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(28)]
    [InlineData(75)]
    public async Task A_short_span_pays_twelve_months_of_a_demand_charge(int days)
    {
        var result = await Sites.RunAsync(WithDemandCharge(Flat with { Dates = Sites.Dates(new(2023, 2, 1), days) }, TimeSlot.AllMonths));

        Assert.Equal(12 * 20 * 200, Before(result, BillItem.Demand), 1e-6);
        Assert.Equal(200 * 8760 * 0.1, Before(result, BillItem.Energy), 1e-6);
    }

    [Fact]
    public async Task Pv_is_curtailed_where_selling_would_cost_money_and_the_battery_gets_no_credit_for_that()
    {
        var result = await Sites.RunAsync(WithPv(sellPerKwh: -0.05));

        Assert.Equal(0, Before(result, BillItem.PvSales));
        Assert.Equal(365 * 10 * 0.1, result.Finance!.SavingPerYear, 1e-9);
        Assert.Equal((6 * 100) - 10, 6 * result.Scenarios.Single().Days.Single().PvCurtailedKw.Sum(), 1e-9);
    }

    [Fact]
    public async Task A_cluster_earns_what_its_days_do_where_some_of_them_curtail()
    {
        // Twenty kinds of price day are more than the clusters keep apart.
        var dates = Sites.Dates(new(2023, 1, 1), 20);
        var prices = Enumerable.Range(0, 20).SelectMany(day => Enumerable.Repeat(day < 5 ? (day - 2) * 1e-4 : 0.004 * day, 4));
        var problem = WithPv(0) with { Dates = dates };
        problem = problem with { Tariff = problem.Tariff with { PvSellPerKwh = new(dates, 4, [.. prices]) } };

        var result = await Sites.RunAsync(problem with { Scenarios = new(ScenarioMethod.Kmeans) });

        Assert.Equal(result.RealDaysProfit!.Value, result.Best.ExpectedProfit, 1e-9);
    }

    [Fact]
    public async Task Pv_that_is_all_sold_neither_serves_the_load_nor_charges_the_battery()
    {
        var problem = WithPv(sellPerKwh: 0.04);

        var result = await Sites.RunAsync(problem with { Tariff = problem.Tariff with { SellsAllPv = true } });

        Assert.Equal(8760 * 50 * 0.1, Before(result, BillItem.Energy), 1e-6);
        Assert.Equal(-365 * 6 * 150 * 0.04, Before(result, BillItem.PvSales), 1e-6);
        Assert.Equal(Design.Nothing, result.Exact);
    }

    private static double Before(ConsumerResult result, BillItem item) => result.Bill.Single(part => part.Item == item).Before;

    private static ConsumerProblem WithDemandCharge(ConsumerProblem problem, int months) =>
        problem with { Tariff = problem.Tariff with { DemandCharges = [new("peak", 20, [new(months, TimeSlot.AllWeek, 0, 1440)])] } };

    private static ConsumerProblem WithPv(double sellPerKwh)
    {
        var plain = Sites.Plain([50, 50, 50, 50], [0.1, 0.1, 0.1, 0.1]);
        return plain with
        {
            PvKw = DaySeries.OfAnyDay([0, 0, 150, 0]),
            Tariff = plain.Tariff with { PvSellPerKwh = DaySeries.OfAnyDay(Enumerable.Repeat(sellPerKwh, 4)) },
        };
    }
}
