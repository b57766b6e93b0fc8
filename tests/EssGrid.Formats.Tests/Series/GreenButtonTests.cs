using System.Text.RegularExpressions;
using EssGrid.Formats.Series;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class GreenButtonTests
{
    /// <summary>Midnight in New York, in summer.</summary>
    private static readonly DateTime FirstUtc = FirstDay.AddHours(4);

    private static readonly SeriesSource Delivered = new("") { Columns = ["delivered"] };

    [Theory]
    [InlineData("\n", "\n")]
    [InlineData("\n", "")]
    [InlineData("espi:|<link[^>]*>", "")]
    public void Readings_are_in_kwh_on_the_files_local_clock(string pattern, string replacement)
    {
        var reading = Read([Regex.Replace(Feed(FirstUtc, 72, hasExport: false), pattern, replacement)]);

        AssertCountsUp(reading);
        Assert.Equal("kWh", reading.Unit?.Name);
    }

    [Fact]
    public void Each_block_takes_the_direction_and_the_multiplier_of_the_type_that_it_links_to()
    {
        AssertCountsUp(Read([Feed(FirstUtc, 72)], Delivered));
        Assert.Equal(0.25, Read([Feed(FirstUtc, 72)], new("") { Columns = ["received"] }).Mean);
        Assert.Contains("'delivered', 'received'", Fault([Feed(FirstUtc, 72)]), StringComparison.Ordinal);
    }

    [Fact]
    public void The_packed_rules_for_summer_time_give_the_clock_of_new_york()
    {
        string[] year = [Feed(new(2024, 1, 1, 5, 0, 0), 8784, hasExport: false)];

        var reading = Read(year, Delivered);

        Assert.Equal([new(2024, 3, 10), new DateOnly(2024, 11, 3)], reading.ClockChanges.AsEnumerable());
        Assert.Equal(Read(year, Delivered with { TimeZone = "America/New_York" }).Days.Values.AsEnumerable(), reading.Days.Values);
    }

    [Theory]
    [InlineData(">72<", ">169<", "no readings of electricity")]
    [InlineData(">3600</espi:duration>", ">86400</espi:duration>", "at least every hour")]
    [InlineData("</feed>", "", "damaged or cut short")]
    [InlineData("IntervalReading", "Row", "no IntervalReading")]
    [InlineData("<feed", "<!DOCTYPE feed [<!ENTITY a \"b\">]><feed title='&a;'", "undeclared entity")]
    public void What_is_not_interval_electricity_is_refused_by_name(string text, string replacement, string message) =>
        Assert.Contains(
            message, Fault([Feed(FirstUtc, 24).Replace(text, replacement, StringComparison.Ordinal)]), StringComparison.Ordinal);

    private static SeriesReading Read(string[] lines, SeriesSource? source = null) =>
        MeterFile.Read(lines, (source ?? new("")) with { IsRunningTotal = false });

    /// <summary>Import that counts up in kWh, and export of 250 Wh an hour. The types come last, and in the other order.</summary>
    internal static string Feed(DateTime firstUtc, int hours, bool hasExport = true)
    {
        static string Entry(string self, string links, string resource, string body) =>
            $"<entry><link rel='self' href='{self}'/>{links}<content><espi:{resource}>{body}</espi:{resource}></content></entry>\n";
        string Reading(int hour, int value) =>
            $"<espi:IntervalReading><espi:timePeriod><espi:duration>3600</espi:duration><espi:start>{Second(hour)}</espi:start>"
            + $"</espi:timePeriod><espi:value>{value}</espi:value></espi:IntervalReading>\n";
        long Second(int hour) => (long)(firstUtc.AddHours(hour) - DateTime.UnixEpoch).TotalSeconds;
        string Meter(int id, Func<int, int> value) =>
            Entry($"/MeterReading/{id}", $"<link rel='related' href='/ReadingType/{id}'/>", "MeterReading", "")
            + Entry(
                $"/MeterReading/{id}/IntervalBlock/1",
                "",
                "IntervalBlock",
                $"<espi:interval><espi:duration>{3600 * hours}</espi:duration><espi:start>{Second(0)}</espi:start></espi:interval>"
                + string.Concat(Enumerable.Range(0, hours).Select(hour => Reading(hour, value(hour)))));
        static string Type(int id, int flow, int power) => Entry(
            $"/ReadingType/{id}",
            "",
            "ReadingType",
            $"<espi:flowDirection>{flow}</espi:flowDirection><espi:powerOfTenMultiplier>{power}</espi:powerOfTenMultiplier>"
            + "<espi:uom>72</espi:uom>");
        var clock = Entry(
            "/LocalTimeParameters/1",
            "",
            "LocalTimeParameters",
            "<espi:dstEndRule>B40E2000</espi:dstEndRule><espi:dstOffset>3600</espi:dstOffset>"
            + "<espi:dstStartRule>360E2000</espi:dstStartRule><espi:tzOffset>-18000</espi:tzOffset>");
        return "<?xml version='1.0'?>\n<feed xmlns='http://www.w3.org/2005/Atom' xmlns:espi='http://naesb.org/espi'>\n"
            + $"{clock}{Meter(1, hour => hour)}{(hasExport ? Meter(2, _ => 250_000) + Type(2, 19, -3) : "")}{Type(1, 1, 3)}</feed>";
    }
}
