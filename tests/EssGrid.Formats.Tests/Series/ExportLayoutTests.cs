using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

/// <summary>Exports that are more than one plain table.</summary>
public sealed class ExportLayoutTests
{
    private static readonly string[] Registers =
        ["Date;Time;Register;Volume;Unit", .. Rows("{0:dd.MM.yyyy;HH:mm};Offtake;2,5;kWh\n{0:dd.MM.yyyy;HH:mm};Injection;0,5;kWh")];

    [Theory]
    [InlineData(2.5, "offtake")]
    [InlineData(0.5, "Volume", "Injection")]
    [InlineData(3, "Offtake", "Injection")]
    public void Column_picks_the_rows_of_a_register(double kwh, params string[] columns)
    {
        var reading = Read(Registers, new("") { Columns = [.. columns] });

        Assert.Equal((72, kwh, "kWh"), (reading.Rows, reading.Mean, reading.Unit?.Name));
    }

    [Theory]
    [InlineData]
    [InlineData("Volume")]
    [InlineData("Reactive")]
    public void Registers_are_listed_until_one_is_named(params string[] columns) =>
        Assert.Matches("'Register'.*'Offtake', 'Injection'", Fault(Registers, new("") { Columns = [.. columns] }));

    [Fact]
    public void A_name_means_all_registers_that_start_with_it_and_take_turns()
    {
        var rows = Rows("{0:s},Offtake #,{2}\n{0:s},Injection #,7").Select((row, i) => row.Replace("#", i % 24 < 7 ? "night" : "day"));

        AssertCountsUp(Read(["time,register,kW", .. rows], new("") { Columns = ["Offtake"] }));
    }

    [Fact]
    public void Meters_may_follow_each_other_under_their_numbers() => AssertCountsUp(
        Read(["meter_id,time,kW", .. Rows("4711,{0:s},5"), .. Rows("4712,{0:s},{2}")], new("") { Columns = ["4712"] }));

    [Fact]
    public void A_meter_and_a_direction_name_a_register_together()
    {
        var rows = Rows("{0:s},541448,A,in,5\n{0:s},541448,A,out,5\n{0:s},541448,B,in,{2}\n{0:s},541448,B,out,5");

        AssertCountsUp(Read(["time,EAN,meter,direction,kW", .. rows], new("") { Columns = ["B in"] }));
    }

    [Fact]
    public void Each_register_may_have_a_row_a_day()
    {
        string Row(int day, string register, int first) => $"2024-06-{11 + day},{register},{string.Join(',', Enumerable.Range(first, 24))}";
        var rows = Enumerable.Range(0, 3).SelectMany(day => new[] { Row(day, "Export", 500), Row(day, "Import", 24 * day) });

        AssertCountsUp(Read([$"Date,Channel,{string.Join(',', Rows("{0:HH:mm}", days: 1))}", .. rows], new("") { Columns = ["import"] }));
    }

    [Fact]
    public void A_column_of_local_time_is_not_moved_by_what_a_title_says_of_the_other()
    {
        string[] lines =
        [
            "# Renewables.ninja Wind", "# Units: time in UTC, local_time in Europe/London, electricity in kW",
            "time,local_time,electricity", .. Rows("{0:s},{1:s},{2}"),
        ];

        Assert.Equal(FirstDay.AddHours(1), Read(lines, new("") { TimeZone = "Europe/London" }).Start);
    }

    [Theory]
    [InlineData("\"Data for period starting: 2024-06-11 00:00:00 for 24 hours\"\n#", "#")]
    [InlineData("Name,Works\nAccount Number,4711\n\n#", "Total,99\n")]
    [InlineData("#\n,kW,", "")]
    public void Each_day_may_be_a_block_with_its_own_titles(string above, string below)
    {
        var head = above.Replace("#", "Period,Usage,Quality", StringComparison.Ordinal);
        var blocks = Rows("\"{0:yyyy-MM-dd HH:mm:ss}\u00A0to\u00A0{1:yyyy-MM-dd HH:mm:ss}\",\"{2}\",\"\"").Chunk(24);

        AssertCountsUp(Read(blocks.SelectMany(rows => (string[])[head, .. rows, below.Trim('#')])));
    }

    [Theory]
    [InlineData("month,year\n1,2015\n2,2007\n3,2011\ntime(UTC)")]
    [InlineData("Radiation database:\tPVGIS-SARAH3\n\nSlope: 30 deg. \ntime")]
    public void Pvgis_has_its_hours_in_utc_between_its_notes_and_a_legend_that_gives_the_units(string above)
    {
        string[] lines =
        [
            "Latitude (decimal degrees): 50.000", "Longitude (decimal degrees): 5.000", $"{above},T2m,G(h),WS10m",
            .. Rows("{0:yyyyMMdd:HHmm},5.0,{2},2.0", first: FirstDay.AddHours(-2)), "",
            "T2m: 2-m air temperature (degree Celsius)", "G(h): Sunshine on the ground (W/m2)", "WS10m: Wind at 10 m (m/s)", "",
            "PVGIS (c) European Union, 2001-2025",
        ];

        var (reading, diagnostics) = TryRead(lines, new("") { Columns = ["G(h)"], TimeZone = "Europe/Brussels" });

        AssertCountsUp(reading!);
        Assert.Empty(diagnostics.Warnings);
        Assert.Equal(("W/m2", "C"), (reading!.Unit?.Name, Read(lines, new("") { Columns = ["T2m"] }).Unit?.Name));
    }

    [Fact]
    public void A_failed_formula_is_a_gap()
    {
        var rows = Rows("{0:s},{2}");
        rows[5] = "2024-06-11T05:00:00,#DIV/0!";

        var reading = Read(["time,kW", .. rows]);

        Assert.Equal((5, 1), (reading.Days.Values[5], reading.Filled));
    }
}
