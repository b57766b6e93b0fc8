using System.Globalization;
using static System.FormattableString;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

/// <summary>Each file's value names its instant, so two series are joined rightly where they are equal. .NET gives the zones.</summary>
public sealed class ClockTests : IDisposable
{
    private readonly SiteStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("MTU (CET/CEST)", "{0:dd.MM.yyyy HH:mm} - {0:dd.MM.yyyy HH}:59", "Europe/Berlin")]
    [InlineData("MTU (CET)", "{0:s}", "Europe/Berlin")]
    [InlineData("time [CET]", "{0:s}", "Etc/GMT-1")]
    [InlineData("HourUTC", "{0:s}", "UTC")]
    [InlineData("time (UTC+2)", "{0:s}", "Etc/GMT-2")]
    [InlineData("Time (GMT-05:00)", "{0:s}", "Etc/GMT+5")]
    [InlineData("datetime_beginning_ept", "{0:s}", "America/New_York")]
    [InlineData("Time (EST)", "{0:s}", "America/New_York")]
    [InlineData("Time (EST)", "{0:s}", "Etc/GMT+5")]
    [InlineData("Time (Pacific Time)", "{0:s}", "America/Los_Angeles")]
    [InlineData("time (Europe/London)", "{0:s}", "Europe/London")]
    [InlineData("time", "{0:yyyy-MM-dd HH:mm} CET", "Europe/Berlin")]
    [InlineData("time", "{0:yyyy-MM-ddTHH:mmzzz}", "America/Chicago")]
    [InlineData("Time Zone,time", "PT,{0:s}", "America/Los_Angeles")]
    [InlineData("Time zone: Europe/Lisbon\ntime", "{0:s}", "Europe/Lisbon")]
    [InlineData("All times are in UTC\ntime", "{0:s}", "UTC")]
    [InlineData("latitude,utc_offset_seconds,timezone\n52.5,7200,Europe/Berlin\n\ntime", "{0:s}", "Etc/GMT-2")]
    public void A_price_that_states_its_clock_meets_the_load_at_the_same_instant_all_year(string header, string stamp, string zone)
    {
        WriteYear("load.csv", "time,kW", "{0:s}", "Europe/Helsinki");
        WriteYear("price.csv", $"{header},EUR/kWh", stamp, zone);

        AssertJoined("load: {file: load.csv, time_zone: Europe/Helsinki}\nprice: {file: price.csv}");
    }

    [Theory]
    [InlineData("{0:yyyy-MM-ddTHH:mmzzz}", "Europe/Helsinki", "")]
    [InlineData("{0:s}Z", "UTC", "")]
    [InlineData("{0:s}Z", "UTC", ", time_zone: Europe/Helsinki")]
    public void Series_that_all_state_a_clock_are_joined_whichever_gives_the_sites(string stamp, string zone, string keys)
    {
        WriteYear("load.csv", "time,kW", stamp, zone);
        WriteYear("price.csv", "MTU (CET/CEST),EUR/kWh", "{0:s}", "Europe/Berlin");

        AssertJoined($"load: {{file: load.csv}}\nprice: {{file: price.csv{keys}}}");
        Assert.Equal(keys.Length == 0, _study.Warnings.Any(warning => warning.Contains("set 'time_zone'", StringComparison.Ordinal)));
        Assert.DoesNotContain(_study.Warnings, warning => warning.Contains("are UTC's", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_zones_in_one_study_are_joined_on_the_first_with_a_warning()
    {
        WriteYear("load.csv", "time,kW", "{0:s}", "Europe/Helsinki");
        WriteYear("price.csv", "time,EUR/kWh", "{0:s}", "Europe/Berlin");

        AssertJoined("load: {file: load.csv, time_zone: Europe/Helsinki}\nprice: {file: price.csv, time_zone: Europe/Berlin}");
        Assert.Contains(_study.Warnings, warning => warning.Contains("A study has one clock", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Exported 2024-07-01 10:00 UTC\ntime", "Europe/Berlin")]
    [InlineData("Date et heure", "Europe/Paris")]
    [InlineData("Forecast time (est.)", "Europe/Paris")]
    [InlineData("Time (CST)", "Asia/Shanghai")]
    [InlineData("Time (IST)", "Asia/Kolkata")]
    public void Words_that_only_look_like_another_zone_move_nothing(string header, string zone) =>
        AssertCountsUp(Read([$"{header},kW", .. Rows("{0:s},{2}")], new("") { TimeZone = zone }));

    [Theory]
    [InlineData(0, 48, 10)]
    [InlineData(30, 24, 6)]
    public void Hours_of_utc_are_not_rounded_to_those_of_india(int minute, int stepsPerDay, int value)
    {
        var rows = Rows("{0:s}Z,{2}", first: FirstDay.AddHours(-8).AddMinutes(minute));

        var days = Read(["time,kW", .. rows], new("") { TimeZone = "Asia/Kolkata" }).Days;

        // 08:00 or 04:00 in India is 02:30 or 22:30 UTC, and the rows count from 16:00 or 16:30.
        Assert.Equal((stepsPerDay, value), (days.StepsPerDay, days.Day(0)[minute == 0 ? 16 : 4]));
    }

    [Theory]
    [InlineData(", time_zone: America/Anchorage", 11)]
    [InlineData("", 10)]
    public void Nsrdb_in_utc_has_its_sun_by_the_local_clock(string keys, int hour)
    {
        var rows = Rows("{0:yyyy,M,d,H},30,").Select((row, i) => row + (i % 24 == 19 ? 1000 : 0));
        _study.Write("w.csv", ["Source,Time Zone,Local Time Zone,GHI Units", "NSRDB,0,-9,w/m2", "Year,Month,Day,Hour,Minute,GHI", .. rows]);

        Assert.Equal(100, _study.Align($"load: 0\npv: {{irradiance: {{file: w.csv{keys}}}, rated_kw: 100}}")[1].Day(0)[hour]);
    }

    [Fact]
    public void A_typical_year_in_standard_time_takes_the_summer_time_of_the_loads_year()
    {
        var rows = Rows("{0:MM/dd/yyyy},", days: 365, first: new(1990, 1, 1)).Select(
            (row, i) => Invariant($"{row}{(i % 24) + 1:00}:00,0,{(i % 24 == 12 ? 1000 : 0)}"));
        _study.Write("w.csv", ["1,TOWN,NC,-5.0,36.1,-79.9,273", "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2)", .. rows]);
        WriteYear("load.csv", "time,kW", "{0:s}", "America/New_York");

        var pv = _study.Align("""
            load: {file: load.csv, time_zone: America/New_York}
            pv: {irradiance: {file: w.csv, typical_year: true}, rated_kw: 1}
            """)[1];

        Assert.True(pv.DayCount() >= 364);
        Assert.All(pv.Dates.Index(), day => Assert.Equal(
            day.Item >= new DateOnly(2023, 3, 12) && day.Item < new DateOnly(2023, 11, 5) ? 13 : 12, pv.Day(day.Index).IndexOf(1)));
    }

    [Fact]
    public void A_typical_year_loses_no_day_when_it_is_moved()
    {
        var rows = Rows("{0:MM,dd,HH},{2}", days: 365, first: new(2023, 1, 1));

        var days = Read(["Month,Day,Hour (UTC),kW", .. rows], new("") { TimeZone = "Asia/Tokyo" }).Days;

        Assert.Equal(Enumerable.Range(0, 8760).Select(hour => (double)((hour + 8760 - 9) % 8760)), days.Values);
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(14, true)]
    [InlineData(22, true)]
    public void Pv_that_produces_at_night_gets_a_warning(int sunrise, bool warns)
    {
        _study.Write("pv.csv", ["time,kW", .. Rows("{0:s},").Select((row, i) => row + ((i + 24 - sunrise) % 24 < 12 ? 5 : 0))]);

        _study.Align("load: 0\npv: {file: pv.csv}");

        Assert.Equal(warns, _study.Warnings.Any(warning => warning.Contains("at night", StringComparison.Ordinal)));
    }

    private void WriteYear(string name, string header, string stamp, string zone)
    {
        var first = new DateTimeOffset(2023, 1, 1, 3, 0, 0, TimeSpan.Zero);
        string Row(int hour) => string.Format(
            CultureInfo.InvariantCulture,
            $"{stamp},{{1}}",
            TimeZoneInfo.ConvertTimeBySystemTimeZoneId(first.AddHours(hour), zone),
            hour);
        _study.Write(name, [header, .. Enumerable.Range(0, 8760).Select(Row)]);
    }

    /// <summary>Only the repeated hour differs: the load keeps its higher value, and the price its mean.</summary>
    private void AssertJoined(string keys)
    {
        var series = _study.Align(keys);
        var inner = series[0].Values.Zip(series[3].Values, (load, price) => load - price).Skip(24).SkipLast(24);

        Assert.Equal([0.5], inner.Where(difference => difference != 0));
        Assert.True(series[0].DayCount() >= 362);
    }
}
