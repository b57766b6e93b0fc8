using System.Globalization;
using System.Text.Json;

namespace EssGrid.Cli.Tests.Consumer;

public sealed class ConsumerRunTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SharedTheory]
    [InlineData("consumer-paper")]
    [InlineData("consumer-steel")]
    [InlineData("consumer-negative-prices")]
    public async Task A_reference_case_holds(string name)
    {
        await RunAsync(Repository.Shared($"cases/{name}/study.yaml"));

        Expected.HoldIn($"{name}/expected.json", "study.yaml", _folder["out"]);
    }

    [SharedTheory]
    [InlineData("midnight-free-energy", "after", "demand", 12 * 20 * 150)]
    [InlineData("eighteen-months", "before", "demand", 16_000)]
    [InlineData("net-meter", "before", "energy", 36_500)]
    [InlineData("urdb-buy-all-sell-all", "after", "total", 87_600 - 13_140)]
    [InlineData("negative-export-price", "before", "pv_sales", 0)]
    public async Task An_awkward_site_gets_its_right_bill(string name, string when, string part, double expected)
    {
        var result = await RunAsync(Repository.Shared($"faults/{name}/study.yaml"));

        Assert.Equal(expected, result.GetProperty("bill").GetProperty(when).GetProperty(part).GetDouble(), 1e-4);
    }

    [Theory]
    [InlineData("study.yaml", "day", "Each day is a separate scenario")]
    [InlineData("demand-charges.yaml", "month", "Its level carries across midnight")]
    public async Task A_run_says_which_months_it_used_and_what_was_valued_as_one(string study, string span, string words)
    {
        var result = await RunAsync(Repository.File($"examples/consumer/{study}"), "candidates={power_kw: 100, energy_kwh: 400}");

        var report = await File.ReadAllTextAsync(_folder["out/report.html"]);
        Assert.Equal(span, result.GetProperty("span").GetString());
        var months = result.GetProperty("months").EnumerateArray();
        Assert.Equal(Enumerable.Repeat(1.0, 12), months.Select(month => month.GetProperty("weight").GetDouble()));
        Assert.Contains(words, report, StringComparison.Ordinal);
        Assert.Contains("The year is made of 12 months", report, StringComparison.Ordinal);
    }

    [SharedTheory]
    [InlineData("urdb_sce_gs2_tou_b.json")]
    [InlineData("urdb_entergy_arkansas_lps_tou.json")]
    public async Task A_urdb_bill_is_the_one_worked_out_hour_by_hour_before_and_after(string name)
    {
        var (ratePath, loadPath) =
            (Repository.Shared($"data/consumer/{name}"), Repository.Shared("data/consumer/loads_kw_largeoffice_sanfran.csv"));

        var result = await RunAsync(
            Repository.File("examples/consumer/demand-charges.yaml"),
            $"load={{file: '{loadPath}', unit: kW, start: 2018-01-01, step_minutes: 60}}",
            "pv=0",
            $"tariff={{urdb: '{ratePath}', pv_sell_per_kwh: 0}}",
            "candidates={power_kw: 100, energy_kwh: 200}");

        var rate = JsonElement.Parse(await File.ReadAllTextAsync(ratePath));
        var dispatch = File.ReadLines(_folder["out/dispatch.csv"]).Select(line => line.Split(',')).ToArray();
        var loadKw = File.ReadLines(loadPath).Select(Number).ToArray();
        var (charge, discharge) = (Array.IndexOf(dispatch[0], "charge_kw"), Array.IndexOf(dispatch[0], "discharge_kw"));
        Assert.Equal(100, result.GetProperty("best").GetProperty("power_kw").GetDouble());
        AssertBill(rate, loadKw, result.GetProperty("bill").GetProperty("before"));
        AssertBill(rate, [.. loadKw.Zip(dispatch[1..], (kw, row) => kw + Number(row[charge]) - Number(row[discharge]))],
            result.GetProperty("bill").GetProperty("after"));
    }

    [Fact]
    public async Task The_example_finds_the_working_week_and_keeps_a_battery_name_as_text()
    {
        const string Name = "=1+1<script>alert(1)</script>";

        var result = await RunAsync(Repository.File("examples/consumer/study.yaml"), $"batteries=[li-ion, {{preset: psb, name: '{Name}'}}]");

        var profit = result.GetProperty("best").GetProperty("expected_profit").GetDouble();
        Assert.Equal(Name, result.GetProperty("best").GetProperty("battery").GetString());
        Assert.Equal(5 / 7.0, result.GetProperty("clusters")[0].GetProperty("probabilities")[0].GetDouble(), 0.03);
        Assert.Equal(profit, result.GetProperty("real_days_profit").GetDouble(), 0.05 * profit);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Contains($"\n'{Name},", await File.ReadAllTextAsync(_folder["out/candidates.csv"]), StringComparison.Ordinal);
        Assert.DoesNotContain("<script>alert", await File.ReadAllTextAsync(_folder["out/report.html"]), StringComparison.Ordinal);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertBill(JsonElement rate, double[] boughtKw, JsonElement bill)
    {
        double Price(string structure, int period) => rate.GetProperty(structure)[period][0].EnumerateObject()
            .Where(field => field.Name is "rate" or "adj")
            .Sum(field => field.Value.GetDouble());
        int Period(string kind, DateTime time) =>
            rate.GetProperty(kind + (time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? "weekendschedule" : "weekdayschedule"))
                [time.Month - 1][time.Hour].GetInt32();
        var hours = boughtKw.Select((kw, hour) => (Kw: kw, Time: new DateTime(2018, 1, 1).AddHours(hour))).ToArray();
        var energy = hours.Sum(hour => hour.Kw * Price("energyratestructure", Period("energy", hour.Time)));
        var demand = hours.GroupBy(hour => (hour.Time.Month, Period: Period("demand", hour.Time)))
            .Sum(group => group.Max(hour => hour.Kw) * Price("demandratestructure", group.Key.Period));
        if (rate.TryGetProperty("flatdemandmonths", out var months))
        {
            demand += hours.GroupBy(hour => hour.Time.Month)
                .Sum(month => month.Max(hour => hour.Kw) * Price("flatdemandstructure", months[month.Key - 1].GetInt32()));
        }

        Assert.Equal(energy, bill.GetProperty("energy").GetDouble(), 0.01);
        Assert.Equal(demand, bill.GetProperty("demand").GetDouble(), 0.01);
        Assert.Equal(
            energy + demand + (12 * rate.GetProperty("fixedmonthlycharge").GetDouble()), bill.GetProperty("total").GetDouble(), 0.01);
    }

    private async Task<JsonElement> RunAsync(string study, params string[] overrides) =>
        (await Essgrid.RunAsync(
            ["run", study, "--out", _folder["out"], "--json", .. overrides.SelectMany(setting => (string[])["--set", setting])]))
        .Exited(0)
        .Json();
}
