using EssGrid.Core.Scenarios;
using EssGrid.Formats.Series;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class StampTests
{
    [Theory]
    [InlineData("time,kW", "{0:s},{2}")]
    [InlineData("time,kW", "{0:s}.000+02:00,{2}")]
    [InlineData("time,kW", "{0:yyyy-MM-dd HH:mm}-05:00,{2}")]
    [InlineData("time,kW", "{1:yyyy-MM-dd HH:mm},{2}")]
    [InlineData("time,kW", "{0:dd/MM/yyyy HH:mm},{2}")]
    [InlineData("time,kW", "{0:M/d/yy h:mm tt},{2}")]
    [InlineData("time,kW", "{0:yy/MM/dd HH:mm},{2}")]
    [InlineData("time,kW", "{0:dd-MMM-yyyy HH:mm:ss},{2}")]
    [InlineData("time,kW", "\"{0:dddd, MMMM d, yyyy h:mm tt}\",{2}")]
    [InlineData("time,kW", "{0:yyyy年M月d日 HH:mm},{2}")]
    [InlineData("time,kW", "{0:yyyyMMddHHmm},{2}")]
    [InlineData("time,kW", "{0:yyyyMMdd}:{0:HHmm},{2}")]
    [InlineData("time,kW", "{0:s}/{1:s},{2}")]
    [InlineData("time,kW", "{0:yyyy-MM-dd HH:mm}-{1:HH:mm},{2}")]
    [InlineData("Zeit;kW", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm};{2},0")]
    [InlineData("time,kW", "{0:s}+02:00/{1:s}+02:00,{2}")]
    [InlineData("time,kW", "{0:s}-05:00 - {1:s}-05:00,{2}")]
    [InlineData("Dato;kW", "{0:dd.MM.yyyy} kl. {0:HH:mm};{2}")]
    [InlineData("Dato;Tid;kW", "{0:dd.MM.yyyy};{0:HH.mm}-{1:HH.mm};{2}")]
    [InlineData("aika;kW", "{0:d.M.yyyy H.mm};{2}")]
    [InlineData("To,From,kW", "{1:s},{0:s},{2}")]
    [InlineData("Date,Time,kW", "{0:d/M/yyyy},{0:H:mm},{2}")]
    [InlineData("kW,Date,Interval Ending", "{2},{1:yyyy-MM-dd},{1:HH:mm}")]
    [InlineData("Date,Time,kW", "{0:yyyy-MM-dd},{1:HH:mm},{2}")]
    [InlineData("Date,Time,kW", "{0:yyyy-MM-dd} 00:00:00,{0:HH:mm} - {1:HH:mm},{2}")]
    [InlineData("Year,Month,Day,Hour,Minute,kW", "{0:yyyy},{0:MMM},{0:dd},{0:HH},{0:mm},{2}")]
    [InlineData("Date,Time,kW", "{0:yyyyMMdd},{0:HHmm},{2}")]
    [InlineData("time,local_time,kW", "{1:s},{0:s},{2}")]
    [InlineData("Date,kW", "{0:yyyy-MM-dd},{2}")]
    [InlineData(",time,kW", "{2},{0:s},{2}")]
    [InlineData("Site,Works\nMeter,4711\n\ntime,load\n,kW", "{0:s},{2}")]
    [InlineData("time,kW\n,-", "{0:s},{2}")]
    [InlineData("", "{0:s}\t{2}")]
    [InlineData("date time kW", "{0:yyyy-MM-dd HH:mm} {2}")]
    public void Every_way_of_writing_the_time_gives_the_same_days_in_either_order(string header, string row)
    {
        foreach (var step in new[] { 5, 60 })
        {
            AssertCountsUp(Read([header, .. Rows(row, step)]), step);
            if (header != "Date,kW" && !header.StartsWith(','))
            {
                AssertCountsUp(Read([header, .. Rows(row, step).AsEnumerable().Reverse()]), step);
            }
        }
    }

    [Theory]
    [InlineData("Dato,NO1", "{0:yyyy-MM-dd} Kl. {0:HH}-{1:HH},{2}")]
    [InlineData("Dato,NO1", "{0:yyyy-MM-dd} {0:HH}-{1:HH},{2}")]
    [InlineData("Date;Hours;SE3", "{0:dd-MM-yyyy};{0:HH}\u00A0-\u00A0{1:HH};{2}")]
    [InlineData("Zeit;Preis", "{0:dd.MM.yyyy} {0:%H}–{1:%H} Uhr;{2}")]
    [InlineData("time,kW", "{0:yyyy-MM-dd HH-mm},{2}")]
    public void An_hour_may_be_a_range_with_no_minutes(string header, string row) => AssertCountsUp(Read([header, .. Rows(row)]));

    [Fact]
    public void Shuffled_rows_give_the_same_days()
    {
        var random = new SeededRandom(4);

        AssertCountsUp(Read(["time,kW", .. Rows("{0:s},{2}", 1).OrderBy(_ => random.NextDouble())]), 1);
    }

    [Theory]
    [InlineData("Date,Hour,kW", 60, 1)]
    [InlineData("Date,Hour,kW", 60, 0)]
    [InlineData("Date,Settlement Period,kW", 30, 1)]
    public void Intervals_may_be_numbered(string header, int step, int first) =>
        AssertCountsUp(
            Read([header, .. Rows("{0:yyyy-MM-dd},#,{2}", step).Select((row, i) => row.Replace("#", $"{(i % (1440 / step)) + first}"))]),
            step);

    [Fact]
    public void A_day_may_end_at_24_00() =>
        AssertCountsUp(Read(["time,kW", .. Rows("{0:MM/dd/yyyy} {1:HH:mm},{2}").Select(row => row.Replace(" 00:00", " 24:00"))]));

    [Fact]
    public void Unix_time_is_converted_to_the_sites_clock() =>
        AssertCountsUp(
            Read(
                ["timestamp,kW", .. Enumerable.Range(0, 72).Select(i => $"{1_718_056_800 + (3600 * i)},{i}")],
                new("") { TimeZone = "Europe/Berlin" }));

    [Fact]
    public void Bare_stamps_of_another_zone_are_converted_on_request() => AssertCountsUp(
        Read(["time,kW", .. Rows("{0:s},{2}", first: FirstDay.AddHours(-8))], new("") { TimeZone = "Asia/Shanghai", StampsTimeZone = "UTC" }));

    [Fact]
    public void Stamps_in_utc_with_no_zone_give_a_warning() =>
        Assert.Contains(
            "'time_zone'",
            Assert.Single(TryRead(["time,kW", .. Rows("{0:s}Z,{2}")]).Diagnostics.Warnings).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("{0:HH:mm}", 30)]
    [InlineData("{1:H:mm}", 30)]
    [InlineData("{0:HH:mm}-{1:HH:mm}", 15)]
    [InlineData("{0:h tt}", 60)]
    [InlineData("{0:HH}-{1:HH}", 60)]
    [InlineData("HE{2}", 60)]
    [InlineData("{2}", 30)]
    public void A_row_may_hold_a_day_with_a_column_for_each_interval(string heading, int step)
    {
        var count = 1440 / step;
        var days = Enumerable.Range(0, 3).Select(day => $"{11 + day}/06/2024,{string.Join(',', Enumerable.Range(day * count, count))},999");

        AssertCountsUp(Read([$"Date,{string.Join(',', Rows(heading, step, days: 1))},Total", .. days.Reverse()]), step);
    }

    [Fact]
    public void A_date_that_could_be_either_way_names_the_key_to_set()
    {
        string[] lines = ["time,kW", .. Rows("{0:dd/MM/yyyy HH:mm},{2}", days: 2)];

        Assert.Contains("11/06 is ambiguous. Set 'date_order: dmy'", Fault(lines), StringComparison.Ordinal);
        Assert.Contains("--date-order dmy", Fault(lines, new("") { FromCommandLine = true }), StringComparison.Ordinal);
        Assert.Equal(FirstDay, Read(lines, new("") { DateOrder = DateOrder.Dmy }).Start);
    }

    [Fact]
    public void A_file_with_no_stamps_needs_a_step_unless_it_is_an_hourly_year()
    {
        Assert.Contains("'step_minutes'", Fault(Rows("{2}", 30)), StringComparison.Ordinal);
        AssertCountsUp(Read(Rows("{2}", 30), new("") { StepMinutes = 30, Start = "2024-06-11" }), 30);

        var leapYear = Read(Rows("{2}", days: 366)).Days;
        Assert.True(leapYear.IsTypicalYear);
        Assert.Equal((2, 29), (leapYear.Dates[59].Month, leapYear.Dates[59].Day));
    }

    [Fact]
    public void A_blank_line_among_bare_values_never_moves_the_later_ones()
    {
        var (rows, source) = (Rows("{2}"), new SeriesSource("") { StepMinutes = 60, Start = "2024-06-11" });

        AssertCountsUp(Read([.. rows[..24], "", .. rows[24..]], source));
        Assert.Equal(Enumerable.Range(0, 72).Select(step => (double)step), Read([.. rows[..9], "", .. rows[10..]], source).Days.Values);
        Assert.Contains(":12: The blank line", Fault([.. rows[..9], "", "", .. rows[10..]], source), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(5, "2024-06-11T05:20:00,5", ":7: 05:20 does not fit")]
    [InlineData(5, "2024-06-11T04:00:00,9", ":7: 2024-06-11 04:00 has another value on line 6")]
    [InlineData(5, "2024-06-31T05:00:00,5", ":7: There is no day 31 in month 6")]
    [InlineData(0, "0001-01-01 00:00,5", ":2: '0001-01-01 00:00' in 'time' is not a date")]
    [InlineData(5, "soon,5", ":7: 'soon' in 'time' is not a date")]
    [InlineData(0, "2024-06-11T00:00:00,abc", ":2: 'abc' in 'kW' is not a number")]
    [InlineData(71, "2024-06-13T23:00:00,abc", ":73: 'abc' in 'kW' is not a number")]
    public void A_bad_row_is_a_fault_on_its_line(int row, string text, string message)
    {
        var rows = Rows("{0:s},{2}");
        rows[row] = text;

        Assert.Contains(message, Fault(["time,kW", .. rows]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_that_changes_is_refused_and_not_filled_as_gaps() => Assert.Contains(
        "The step here is 60 minutes, and 15 elsewhere",
        Fault(["time,kWh", .. Rows("{0:s},{2}", 60, 1), .. Rows("{0:s},{2}", 15, 1, FirstDay.AddDays(1))]),
        StringComparison.Ordinal);
}
