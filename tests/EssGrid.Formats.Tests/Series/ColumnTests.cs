using System.Text;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class ColumnTests
{
    private static readonly string[] Lines = ["time,GHI (W/m^2),GHI source,Site Load,Wind 1,Wind 2", .. Rows("{0:s},1,20,300,4000,50000")];

    [Theory]
    [InlineData(1, "ghi")]
    [InlineData(300, "site_load")]
    [InlineData(300, "SITE")]
    [InlineData(300, "4")]
    [InlineData(54_000, "wind1", "wind2")]
    [InlineData(54_321, "all")]
    public void A_column_is_found_by_header_prefix_or_position(double value, params string[] columns) =>
        Assert.Equal(value, Read(Lines, new("") { Columns = [.. columns] }).Mean);

    [Theory]
    [InlineData("Set 'column'. The columns with values are 'GHI (W/m^2)'")]
    [InlineData("fits several columns: 'Wind 1', 'Wind 2'", "wind")]
    [InlineData("There is no column 'solar'", "solar")]
    [InlineData("names one column twice", "site", "Site Load")]
    public void An_unclear_column_is_a_fault_that_lists_the_choices(string message, params string[] columns) =>
        Assert.Contains(message, Fault(Lines, new("") { Columns = [.. columns] }), StringComparison.Ordinal);

    [Theory]
    [InlineData("P+ import kW,P- export kW", "P+", 2)]
    [InlineData("P+ import kW,P- export kW", "p-", 1)]
    [InlineData("A+ (kW),A− (kW)", "A-", 1)]
    [InlineData("+A [kW],-A [kW]", "+A", 2)]
    [InlineData("Active power (+),Active power (-)", "active power (-)", 1)]
    [InlineData("day-ahead - kW,intraday - kW", "day ahead", 2)]
    public void A_sign_tells_import_from_export(string headers, string column, double value) =>
        Assert.Equal(value, Read([$"time,{headers}", .. Rows("{0:s},2,1")], new("") { Columns = [column] }).Mean);

    [Fact]
    public void Export_is_not_given_where_import_is_asked_for() =>
        Assert.Contains(
            "no column 'P+'", Fault(["time,P- kW", .. Rows("{0:s},1")], new("") { Columns = ["P+"] }), StringComparison.Ordinal);

    [Fact]
    public void Day_and_night_columns_take_turns_and_are_missing_only_together()
    {
        var rows = Rows("{0:s}").Select((time, i) => i == 30 ? $"{time},," : i % 24 is >= 7 and < 22 ? $"{time},{i}," : $"{time},,{i}");

        var reading = Read(["time,day_kw,night_kw", .. rows], new("") { Columns = ["day", "night"] });

        Assert.Equal(Enumerable.Range(0, 72).Select(step => (double)step), reading.Days.Values);
        Assert.Equal(1, reading.Filled);
    }

    [Fact]
    public void A_gap_in_one_of_two_meters_is_a_gap_in_their_sum()
    {
        var rows = Rows("{0:s}").Select((time, i) => $"{time},{(i == 5 ? "" : 2)},{(i == 9 ? "" : 3)}");

        var reading = Read(["time,north_kw,south_kw", .. rows], new("") { Columns = ["all"] });

        Assert.Equal((5, 2), (reading.Days.Values.Min(), reading.Filled));
    }

    [Fact]
    public void All_refuses_to_add_a_total_to_its_parts() => Assert.Contains(
        "'System' is the total",
        Fault(["time,North,South,System", .. Rows("{0:s},2,3,5")], new("") { Columns = ["all"] }),
        StringComparison.Ordinal);

    [Theory]
    [InlineData(1251, "Нагрузка")]
    [InlineData(936, "负荷")]
    public void A_header_in_any_windows_code_page_is_found(int codePage, string header)
    {
        using var folder = new ScratchFolder();
        var text = string.Join('\n', [$"time;other;{header}", .. Rows("{0:s};1;{2}")]);
        File.WriteAllBytes(folder["a.csv"], CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text));

        AssertCountsUp(SeriesReader.Read(new InputFiles(new(), folder.Root), new("a.csv") { Columns = [header] })!);
    }

    [Theory]
    [InlineData("Usage_kWh", "kWh")]
    [InlineData("Actual Total Load [MW] - BZN|CH", "MW")]
    [InlineData("Output of the 20 MW plant (kW)", "kW")]
    [InlineData("PV Gen (kW/rated kW)/1", "kW")]
    [InlineData("AC System Output (W)", "W")]
    [InlineData("Belgien [€/MWh] Originalauflösungen", "per_MWh")]
    [InlineData("price_per_kwh", "per_kWh")]
    [InlineData("price_eur_mwh", "per_MWh")]
    [InlineData("Preis (ct/kWh)", "cents_per_kWh")]
    [InlineData("GHI (W/m^2)", "W/m2")]
    [InlineData("wind_speed_m_per_s", "m/s")]
    [InlineData("Dry-bulb (C)", "C")]
    [InlineData("Air °F", "F")]
    [InlineData("Usage (K Wh)", "kWh")]
    [InlineData("Load K W", "kW")]
    [InlineData("Energy [M Wh]", "MWh")]
    [InlineData("Energy (kW h)", "kWh")]
    [InlineData("Energy (kW·h)", "kWh")]
    [InlineData("energy_k_wh", "kWh")]
    [InlineData("Usage(Real energy in kilowatt-hours)", "kWh")]
    [InlineData("Production (MWh/h)", "MW")]
    [InlineData("Price (EUR / M Wh)", "per_MWh")]
    [InlineData("Temperature（C）", "C")]
    [InlineData("2-m air temperature (degree Celsius)", "C")]
    [InlineData("Usage (kW/h)", null)]
    [InlineData("Usage (kWh x 1000)", null)]
    [InlineData("Reactive_Power_kVarh", null)]
    [InlineData("20 MW plant", null)]
    [InlineData("kW or kWh", null)]
    [InlineData("Phase C", null)]
    public void A_unit_is_taken_from_a_header_only_where_it_is_plain(string header, string? unit) =>
        Assert.Equal(unit, SeriesUnit.InHeader(header)?.Name);
}
