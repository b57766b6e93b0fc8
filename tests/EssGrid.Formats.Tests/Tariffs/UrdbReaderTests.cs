using System.Text.Json.Nodes;
using EssGrid.Formats.Tests.Consumer;

namespace EssGrid.Formats.Tests.Tariffs;

public sealed class UrdbReaderTests : IDisposable
{
    private const string UseRate = "tariff={urdb: rate.json}";

    private readonly ConsumerStudyFile _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void A_rate_as_the_api_wraps_it_gives_its_prices_with_their_adjustments()
    {
        var rate = Rate("""
            {"fueladjustmentsmonthly": [0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day",
             "flatdemandstructure": [[{"rate": 5, "max": 100}, {"rate": 5}], [{"rate": "8", "adj": 1}]],
             "flatdemandmonths": [0, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0], "demandratchetpercentage": [0, 0], "mincharge": 0}
            """);
        _study.Folder.Write("rate.json", $$"""{"items": [{{rate}}]}""");

        var tariff = _study.Problem(UseRate).Tariff;

        // The year starts on a Sunday.
        Assert.Equal([1.5, 1.5, 2.75, 2.25],
            (double[])[tariff.BuyPerKwh.Day(0)[12], tariff.BuyPerKwh.Day(1)[11], tariff.BuyPerKwh.Day(1)[12], tariff.BuyPerKwh.Day(31)[12]]);
        Assert.Equal([(5, 9), (9, 3)], tariff.DemandCharges.Select(charge => (charge.CostPerKwMonth, charge.Slots.Length)));
        Assert.Equal(730, tariff.FixedPerYear);
    }

    [Theory]
    [InlineData("'demandratchetpercentage' is a demand ratchet", """{"demandratchetpercentage": [0, 0.8]}""")]
    [InlineData("'lookbackpercent' is a demand ratchet", """{"lookbackpercent": 0.75}""")]
    [InlineData("coincident-peak", """{"coincidentratestructure": [[{"rate": 3}]]}""")]
    [InlineData("reactive power", """{"demandreactivepowercharge": 0.4}""")]
    [InlineData("minimum charge", """{"mincharge": "25"}""")]
    [InlineData("'standbycharge' is a charge of an unknown kind", """{"standbycharge": 2}""")]
    [InlineData("tiered (block) rates in period 2", """{"energyratestructure": [[{"rate": 1}], [{"rate": 2, "max": 500}, {"rate": 3}]]}""")]
    [InlineData(
        "per 'kVA'",
        """{"flatdemandstructure": [[{"rate": 5}]], "flatdemandunit": "kVA", "flatdemandmonths": [0,0,0,0,0,0,0,0,0,0,0,0]}""")]
    [InlineData("a tier with the field 'Rate'", """{"energyratestructure": [[{"rate": 1}], [{"Rate": 2}]]}""")]
    [InlineData("12 period numbers", """{"flatdemandstructure": [[{"rate": 5}]]}""")]
    [InlineData("each from 0 to 0", """{"energyratestructure": [[{"rate": 1}]]}""")]
    [InlineData("where a number belongs", """{"fixedmonthlycharge": "1,5"}""")]
    [InlineData("a list of periods", """{"energyratestructure": [1, 2]}""")]
    [InlineData("a list of periods", """{"energyratestructure": []}""")]
    [InlineData("'lookbackPercent' is a demand ratchet", """{"lookbackPercent": 0.75}""")]
    [InlineData("'taxes' is a charge of an unknown kind", """{"taxes": 0.07}""")]
    [InlineData("'FixedMonthlyCharge' is a charge of an unknown kind", """{"FixedMonthlyCharge": "$30"}""")]
    [InlineData("'dgrules' is 'Feed-in'", """{"dgrules": "Feed-in"}""")]
    [InlineData("has no price in period 2", """{"energyratestructure": [[{"rate": 1}], [{"unit": "kWh", "sell": 0.1}]]}""")]
    [InlineData("has no price in period 1", """{"energyratestructure": [[{"rate": null}], [{"rate": ""}]]}""")]
    [InlineData("has no price in period 1", """{"flatdemandstructure": [[{"max": 9}]], "flatdemandmonths": [0,0,0,0,0,0,0,0,0,0,0,0]}""")]
    [InlineData(
        "the field 'sell'", """{"flatdemandstructure": [[{"rate": 1, "sell": 1}]], "flatdemandmonths": [0,0,0,0,0,0,0,0,0,0,0,0]}""")]
    [InlineData("has no 'flatdemandstructure'", """{"flatdemandmonths": [0,0,0,0,0,1,1,1,0,0,0,0]}""")]
    [InlineData("different fixed charges", """{"fixedmonthlycharge": 30, "fixedchargefirstmeter": 50}""")]
    [InlineData("has 0 months", """{"energyweekendschedule": null}""")]
    public void What_is_not_modelled_or_not_sound_is_refused_by_name(string expected, string fields)
    {
        _study.Folder.Write("rate.json", Rate(fields));
        _study.Refuses(expected, UseRate);
    }

    [Theory]
    [InlineData("not valid JSON", "{\"a\": ")]
    [InlineData("holds 2 rates", "{\"items\": [{}, {}]}")]
    [InlineData("no 'energyratestructure'", "[7]")]
    public void A_file_without_one_rate_is_refused(string expected, string text)
    {
        _study.Folder.Write("rate.json", text);
        _study.Refuses(expected, UseRate);
    }

    [Fact]
    public void A_feature_that_the_user_leaves_out_is_named_among_the_facts()
    {
        _study.Folder.Write("rate.json", Rate("""{"mincharge": 25}"""));

        var facts = _study.Read("tariff={urdb: {file: rate.json, leave_out: mincharge}}").Header.Facts;

        Assert.Contains(facts, fact => fact.Text.EndsWith("left out: mincharge", StringComparison.Ordinal));
    }

    [Fact]
    public void Net_metering_matters_only_with_pv_and_then_needs_a_sale_price()
    {
        _study.Folder.Write("rate.json", Rate("""{"usenetmetering": true}"""));

        Assert.Empty(_study.Read(UseRate).Header.Warnings);
        _study.Refuses("net metering", UseRate, "pv=10");
        Assert.Equal(0.5, _study.Problem(UseRate, "pv=10", "tariff.pv_sell_per_kwh=0.5").Tariff.PvSellPerKwh.Values[0]);
    }

    [Theory]
    [InlineData(null, """{"label": "x", "eiaid": 7, "fixedchargeeaaddl": 9, "lookbackrange": 12, "lookbackpercent": 0, "notes": ""}""")]
    [InlineData(null, """{"energyratestructure": [[{"rate": 0}], [{"adj": 0.1}], [{"unit": "kWh"}]]}""")]
    [InlineData("'demandattrs' lists riders", """{"demandattrs": [{"Voltage discount": "-0.2"}]}""")]
    [InlineData("only that part of the bill", """{"servicetype": "Delivery"}""")]
    [InlineData("prices every kWh at 0", """{"energyratestructure": [[{"rate": 0}], [{"rate": 0}]]}""")]
    public void What_may_leave_a_bill_incomplete_is_warned_of_and_what_cannot_is_not(string? expected, string fields)
    {
        _study.Folder.Write("rate.json", Rate(fields));

        var warnings = _study.Read(UseRate).Header.Warnings;

        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Buy All Sell All", true)]
    [InlineData("buy-all/sell-all", true)]
    [InlineData("Net Billing Instantaneous", false)]
    [InlineData("Net Billing Hourly", false)]
    public void The_rule_for_generation_says_whether_all_pv_is_sold(string rule, bool sellsAll)
    {
        _study.Folder.Write("rate.json", RateWithRule(rule));

        Assert.Equal(sellsAll, _study.Problem(UseRate, "pv=10").Tariff.SellsAllPv);
    }

    [Theory]
    [InlineData("Net Metering", "net metering", "pv=10")]
    [InlineData("Net Metering", "net metering", "load=[100, -40]")]
    [InlineData("Buy All Sell All", "Give load and pv apart", "load=[100, -40]")]
    [InlineData("Net Billing Hourly", "Net Billing Hourly", "pv=[0,0,0,0,0,0,0,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,0,0,0,0,0,0,0,0]")]
    public void A_rule_for_generation_that_cannot_be_billed_at_the_site_is_refused(string rule, string expected, string site)
    {
        _study.Folder.Write("rate.json", RateWithRule(rule));

        _study.Refuses(expected, UseRate, site);
        Assert.False(_study.Problem("tariff={urdb: {file: rate.json, leave_out: dgrules}}", site).Tariff.SellsAllPv);
    }

    [Fact]
    public void The_sale_prices_of_a_rate_pay_for_pv()
    {
        _study.Folder.Write("rate.json", Rate("""{"energyratestructure": [[{"rate": 1}], [{"rate": 2, "sell": 0.5}]]}"""));

        Assert.Equal([0, 0.5], _study.Problem(UseRate).Tariff.PvSellPerKwh.Day(1)[11..13].ToArray());
        _study.Refuses("'sell' prices of its own", UseRate, "tariff.pv_sell_per_kwh=0.1");
    }

    /// <summary>A price of 1, and of 2.25 on weekdays from noon, with some fields added or replaced.</summary>
    internal static string Rate(string fields)
    {
        static JsonArray Schedule(Func<int, int> period) =>
            [.. Enumerable.Range(0, 12).Select(_ => new JsonArray([.. Enumerable.Range(0, 24).Select(hour => (JsonNode)period(hour))]))];
        var rate = JsonNode.Parse(fields)!.AsObject();
        rate.TryAdd("energyratestructure", JsonNode.Parse("""[[{"rate": 1}], [{"rate": 2, "adj": 0.25, "unit": "kWh"}]]"""));
        rate.TryAdd("energyweekdayschedule", Schedule(hour => hour / 12));
        rate.TryAdd("energyweekendschedule", Schedule(_ => 0));
        return rate.ToString();
    }

    private static string RateWithRule(string rule) =>
        Rate($$"""{"dgrules": "{{rule}}", "energyratestructure": [[{"rate": 1, "sell": 0.4}], [{"rate": 2, "sell": 0.4}]]}""");
}
