using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class WholeDaysTests
{
    [Fact]
    public void A_gap_of_two_hours_is_filled_in_a_straight_line_and_reported()
    {
        var rows = Rows("{0:s},{2}");
        rows[23] = "2024-06-11T23:00:00,N/A";
        rows.RemoveAt(24);

        var (reading, diagnostics) = TryRead(["time,kW", .. rows]);

        Assert.Equal(Enumerable.Range(0, 72).Select(step => (double)step), reading!.Days.Values);
        Assert.Equal((70, 2), (reading.Rows, reading.Filled));
        Assert.Contains("2, the first at 2024-06-11 23:00", Assert.Single(diagnostics.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_day_with_a_longer_gap_is_dropped_and_reported()
    {
        var rows = Rows("{0:s},{2}");
        rows.RemoveRange(30, 3);

        var (reading, diagnostics) = TryRead(["time,kW", .. rows]);

        Assert.Equal([11, 13], reading!.Days.Dates.Select(date => date.Day));
        Assert.Equal(48, reading.Days.Day(1)[0]);
        Assert.Contains("1 (2024-06-12)", Assert.Single(diagnostics.Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{0:s},{1}", null)]
    [InlineData("{0:s},{1}", "Europe/Berlin")]
    [InlineData("{0:s}+0{2}:00,{1}", null)]
    [InlineData("{3:s}Z,{1}", "Europe/Berlin")]
    public void Days_of_23_and_25_hours_keep_their_clock_hours_and_their_peak(string format, string? zone)
    {
        var (spring, autumn) = (new DateTime(2024, 3, 31, 1, 0, 0), new DateTime(2024, 10, 27, 1, 0, 0));
        var rows = Enumerable.Range(0, 8784).Select(hour => new DateTime(2023, 12, 31, 23, 0, 0).AddHours(hour)).Select(utc =>
        {
            var offset = utc >= spring && utc < autumn ? 2 : 1;
            var value = utc.AddHours(offset).Hour + (utc == autumn ? 10 : 0);
            return string.Format(System.Globalization.CultureInfo.InvariantCulture, format, utc.AddHours(offset), value, offset, utc);
        });

        var (reading, diagnostics) = TryRead(["time,kW", .. rows], new("") { TimeZone = zone });

        var expected = Enumerable.Range(0, 8784).Select(hour => (double)(hour % 24)).ToArray();
        expected[((autumn.DayOfYear - 1) * 24) + 2] += 10;
        Assert.Equal(expected, reading!.Days.Values);
        Assert.Equal([DateOnly.FromDateTime(spring), DateOnly.FromDateTime(autumn)], reading.ClockChanges.AsEnumerable());
        Assert.Empty(diagnostics.Warnings);
    }

    [Theory]
    [InlineData("2024-03-31", 46, 45)]
    [InlineData("2024-10-27", 50, 49)]
    public void Periods_of_a_day_with_a_clock_change_end_at_midnight(string date, int periods, int last)
    {
        IEnumerable<string> Day(int after, int count) =>
            Enumerable.Range(0, count).Select(i => $"{DateOnly.ParseExact(date, "O").AddDays(after):O},{i + 1},{i}");

        var reading = Read(["date,period,MW", .. Day(0, periods), .. Day(1, 48), .. Day(2, 48)]);

        Assert.Equal((0, last, 0), (reading.Days.Day(0)[0], reading.Days.Day(0)[47], reading.Filled));
    }

    [Theory]
    [InlineData(",2556")]
    [InlineData("P: system power (W)\n\n(c) The provider, 2001-2024")]
    public void A_note_or_a_bare_total_below_the_table_is_left_out_with_a_warning(string footer)
    {
        var (reading, diagnostics) = TryRead(["time,kW", .. Rows("{0:s},{2}"), footer]);

        AssertCountsUp(reading!);
        Assert.Equal(74, diagnostics.Warnings[0].Place.Line);
    }

    [Fact]
    public void A_mistyped_year_does_not_make_a_typical_year()
    {
        var rows = Rows("{0:s},{2}");
        rows[5] = rows[5].Replace("2024", "2025", StringComparison.Ordinal);

        var reading = Read(["time,kW", .. rows]);

        Assert.Equal((false, 3, 1), (reading.Days.IsTypicalYear, reading.Days.DayCount(), reading.Filled));
    }

    [Theory]
    [InlineData("kWh", 900, 100, 900)]
    [InlineData("kW", -100, -900, -900)]
    [InlineData("EUR/MWh", 900, 100, 500)]
    public void The_repeated_hour_keeps_the_peak_of_a_load_and_the_mean_of_a_price(string unit, int first, int second, int kept)
    {
        var rows = Rows("{0:s},50", days: 1, first: new(2024, 10, 27));
        rows[2] = $"2024-10-27T02:00:00,{first}\n2024-10-27T02:00:00,{second}";

        Assert.Equal(kept, Read([$"time,{unit}", .. rows]).Days.Values[2]);
    }

    [Fact]
    public void Overlapping_exports_count_each_row_once() =>
        AssertCountsUp(Read(["time,kW", .. Rows("{0:s},{2}")[..40], "time,kW", .. Rows("{0:s},{2}")[30..]]));
}
