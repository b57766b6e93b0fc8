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
    [InlineData("Reactive_Power_kVarh", null)]
    [InlineData("20 MW plant", null)]
    [InlineData("kW or kWh", null)]
    [InlineData("Phase C", null)]
    public void A_unit_is_taken_from_a_header_only_where_it_is_plain(string header, string? unit) =>
        Assert.Equal(unit, SeriesUnit.InHeader(header)?.Name);
}
