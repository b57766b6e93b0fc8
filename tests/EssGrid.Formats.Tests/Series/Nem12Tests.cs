using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class Nem12Tests
{
    private const string Header = "100,NEM12,202406140000,METERS,RETAILER";

    internal static string[] TwoChannels =>
    [
        Header, Channel("E1"), Day(11, 48, "2"), "400,1,48,A,,", Channel("B1"), Day(11, 48, ".5"), "500,N,,20240612000000,", "900",
    ];

    [Theory]
    [InlineData(96, "E1")]
    [InlineData(24, "b1")]
    [InlineData(120, "E1", "B1")]
    public void Column_picks_the_channel(double kwh, params string[] columns)
    {
        var reading = Read(TwoChannels, new("") { Columns = [.. columns] });

        Assert.Equal((kwh, 30, "kWh", FirstDay), (reading.Days.Values.Sum(), reading.StepMinutes, reading.Unit?.Name, reading.Start));
    }

    [Fact]
    public void Several_channels_are_listed_and_one_needs_no_name()
    {
        Assert.Matches("NEM12 .*'E1', 'B1'", Fault(TwoChannels));
        Assert.Equal(96, Read([Header, Channel("E1"), Day(11, 48, "2"), "900"]).Days.Values.Sum());
        Assert.Equal(96, Read([Channel("E1"), Day(11, 48, "2")]).Days.Values.Sum());
    }

    [Fact]
    public void A_meter_that_changes_its_interval_keeps_its_energy()
    {
        var days = Read([Header, Channel("E1"), Day(11, 48, "6"), Channel("E1", 5), Day(12, 288, "1")]).Days;

        Assert.Equal(Enumerable.Repeat(1.0, 2 * 288), days.Values);
    }

    [Fact]
    public void Null_data_is_missing_and_the_latest_update_of_a_day_holds()
    {
        var reading = Read(
        [
            Header, Channel("E1"), Day(11, 48, "3", updated: 20), Day(11, 48, "9", updated: 15), Day(12, 48, "0", "N"),
            Day(13, 48, "3", "V"), "400,1,46,A,,", "400,47,48,N,,",
        ]);

        Assert.Equal((3, 3, 1, 2), (reading.Min, reading.Max, reading.DroppedDays, reading.Filled));
    }

    [Theory]
    [InlineData("Australia/Sydney", 11, 0)]
    [InlineData("Australia/Adelaide", 10, 23.5)]
    public void Market_time_is_moved_to_the_sites_clock(string zone, int day, double hour) => Assert.Equal(
        new DateTime(2024, 6, day).AddHours(hour), Read(TwoChannels, new("") { Columns = ["E1"], TimeZone = zone }).Start);

    [Theory]
    [InlineData(47)]
    [InlineData(96)]
    public void A_day_with_too_few_or_too_many_values_is_a_fault_on_its_line(int count) =>
        Assert.Contains(":3: A day of 30-minute", Fault([Header, Channel("E1"), Day(11, count, "2")]), StringComparison.Ordinal);

    private static string Channel(string suffix, int minutes = 30) => $"200,6001234567,E1B1,1,{suffix},N1,42,KWH,{minutes},";

    private static string Day(int day, int count, string value, string quality = "A", int updated = 14) =>
        $"300,202406{day},{string.Join(',', Enumerable.Repeat(value, count))},{quality},,,202406{updated}000000,";
}
