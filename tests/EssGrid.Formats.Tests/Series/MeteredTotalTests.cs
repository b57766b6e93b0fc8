using EssGrid.Core.Scenarios;
using EssGrid.Formats.Series;
using static System.FormattableString;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

/// <summary>However a meter's energy is spread over its rows, the days hold what it metered.</summary>
public sealed class MeteredTotalTests
{
    [Theory]
    [InlineData(4, 0, "-")]
    [InlineData(4, 3, "")]
    [InlineData(4, 0, "0")]
    [InlineData(2, 1, "NA")]
    [InlineData(8, 0, "")]
    [InlineData(8, 7, "")]
    public void Energy_in_every_nth_quarter_hour_is_that_of_them_all(int every, int place, string filler)
    {
        var random = new SeededRandom(every);
        int[] kwh = [.. Enumerable.Range(0, 288 / every).Select(_ => 1 + random.Next(100))];

        var days = Read(Meter(15, i => i % every == place ? $"{kwh[i / every]}" : filler)).Days;

        Assert.Equal(kwh, days.Values.Chunk(days.Values.Length / kwh.Length).Select(steps => (int)Math.Round(steps.Sum())));
    }

    [Fact]
    public void A_meter_may_change_from_hours_to_quarters()
    {
        var reading = Read(Meter(15, i => i >= 100 ? "25" : i % 4 == 0 ? "100" : "-"));

        Assert.Equal(Enumerable.Repeat(25.0, 288), reading.Days.Values);
        Assert.Equal(0, reading.Filled);
    }

    [Theory]
    [InlineData("", "", "", "100", 0)]
    [InlineData("100", "-", "-", "-", 0)]
    [InlineData("25", "", "", "25", 2)]
    public void A_reading_that_makes_up_for_a_gap_is_spread_and_a_lost_one_is_filled(string a, string b, string c, string d, int filled)
    {
        var reading = Read(Meter(15, i => i is >= 40 and < 44 ? new[] { a, b, c, d }[i - 40] : "25"));

        Assert.Equal(Enumerable.Repeat(25.0, 288), reading.Days.Values);
        Assert.Equal(filled, reading.Filled);
    }

    [Fact]
    public void Energy_with_many_irregular_gaps_is_refused() =>
        Assert.Contains("intervals are empty", Fault(Meter(15, i => i % 5 is 1 or 2 ? "" : "25")), StringComparison.Ordinal);

    [Theory]
    [InlineData(-1, 0, 0)]
    [InlineData(40, 1, 0)]
    [InlineData(40, 2, 5000)]
    [InlineData(20, 1, 999_999)]
    public void A_running_total_is_refused_until_it_is_declared_whatever_its_glitches(int first, int count, int glitch)
    {
        var lines = Meter(60, i => $"{(i >= first && i < first + count ? glitch : 5002 + (2 * i))}");

        Assert.Contains("'running_total: true'", Fault(lines), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(2.0, 72), Read(lines, new("") { IsRunningTotal = true }).Days.Values);
    }

    [Fact]
    public void A_register_may_start_again_or_cover_one_day()
    {
        var replaced = Meter(60, i => $"{(i < 40 ? 5002 : 0) + (2 * i)}");

        Assert.Contains("running total", Fault(replaced), StringComparison.Ordinal);
        Assert.Contains("running total", Fault(replaced[..25]), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(2.0, 72), Read(replaced, new("") { IsRunningTotal = true }).Days.Values);
    }

    [Fact]
    public void A_register_may_start_again_every_day()
    {
        var today = Meter(60, i => $"{Math.Clamp((i % 24) - 6, 0, 12) * (2 + (i / 24))}");

        Assert.Contains("running total", Fault(today), StringComparison.Ordinal);
        Assert.Equal([24, 36, 48], Read(today, new("") { IsRunningTotal = true }).Days.Values.Chunk(24).Select(day => day.Sum()));
    }

    [Theory]
    [InlineData(StampLabel.Start)]
    [InlineData(StampLabel.End)]
    public void A_registers_differences_lie_between_its_readings_through_the_repeated_hour_too(StampLabel label)
    {
        var utc = Enumerable.Range(0, 101).Select(i => new DateTime(2024, 10, 26, 22, 0, 0).AddMinutes(15 * i));
        var rows = utc.Select((time, i) => Invariant($"{time:s}Z,{1000 + i + (i > 60 ? 9 : 0)}"));

        var days = Read(["time,kWh", .. rows], new("") { IsRunningTotal = true, TimeZone = "Europe/Berlin", Stamps = label }).Days;

        Assert.Equal(Enumerable.Range(0, 96).Select(step => step == 14 * 4 ? 10.0 : 1), days.Values);
    }

    [Fact]
    public void Loads_that_climb_every_day_or_wander_are_no_running_totals()
    {
        var random = new SeededRandom(3);

        Assert.Equal(48, Read(Meter(60, i => $"{100 + (i % 24)}")[..49]).Rows);
        Assert.Equal(72, Read(Meter(60, i => i == 30 ? "900" : "100")).Rows);
        Assert.All(Enumerable.Range(0, 50), _ => Assert.Equal(72, Read(Meter(60, i => $"{100 + (i / 24) + random.Next(20)}")).Rows));
    }

    private static string[] Meter(int stepMinutes, Func<int, string> cell) =>
        ["time,Usage (kWh)", .. Rows("{0:s}", stepMinutes).Select((time, i) => $"{time},{cell(i)}")];
}
