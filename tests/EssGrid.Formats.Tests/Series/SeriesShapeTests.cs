using EssGrid.Formats.Input;
using static EssGrid.Formats.Tests.Series.MeterFile;

namespace EssGrid.Formats.Tests.Series;

public sealed class SeriesShapeTests : IDisposable
{
    private readonly SiteStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("kWh", "", 8)]
    [InlineData("load (MW)", "", 2000)]
    [InlineData("load", ", unit: Wh", 0.008)]
    [InlineData("load", ", unit: kW, per_unit_of: 4, scale: 300", 150)]
    [InlineData("load", ", per_unit_of: peak, scale: 500", 500)]
    public void A_file_is_converted_to_mean_power(string header, string keys, double kw)
    {
        _study.Write("load.csv", [$"time,{header}", .. Rows("{0:s},2", 15)]);

        Assert.All(_study.Align($"load: {{file: load.csv{keys}}}")[0].Values, value => Assert.Equal(kw, value, 12));
    }

    [Theory]
    [InlineData("load", "load has no unit in its file's header. Set 'unit' to")]
    [InlineData("Wspd (m/s)", "put the file under the key 'speed'")]
    public void A_unit_is_never_guessed(string header, string message)
    {
        _study.Write("load.csv", [$"time,{header}", .. Rows("{0:s},2")]);

        var error = Assert.Throws<BadInputException>(() => _study.Align("load: {file: load.csv}"));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("pv: {irradiance: 500, temperature: [20, -999], rated_kw: 1}", "pv.temperature reaches -999 C")]
    [InlineData("pv: {irradiance: 500, temperature: 293, rated_kw: 1}", "pv.temperature reaches 293 C")]
    [InlineData("pv: {irradiance: [0, 9999], rated_kw: 1}", "pv.irradiance reaches 9999 W/m2")]
    [InlineData("wind: {speed: [5, 999.9], rated_kw: 1}", "wind.speed reaches 999.9 m/s")]
    public void Weather_that_cannot_be_is_refused(string keys, string message) =>
        Assert.Contains(
            message, Assert.Throws<BadInputException>(() => _study.Align($"load: 1\n{keys}")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_loggers_mark_is_a_missing_value_in_a_table_of_a_row_a_day_too()
    {
        var hours = string.Join(',', Enumerable.Range(1, 24));
        _study.Write("load.csv", [$"Date,{hours}", $"2024-06-13,{hours.Replace(",12,", ",-9999,", StringComparison.Ordinal)}"]);

        Assert.Equal(12, _study.Align("load: {file: load.csv, unit: kW}")[0].Values[11]);
    }

    [Fact]
    public void Series_run_at_the_finest_step_on_the_days_that_all_have()
    {
        _study.Write("load.csv", ["time,kW", .. Rows("{0:s},{2}", 15)]);
        _study.Write("pv.csv", ["time,kW", .. Rows("{0:s},{2}", first: FirstDay.AddDays(1))]);

        var series = _study.Align("load: {file: load.csv}\npv: {file: pv.csv}\nwind: [1, 2]");

        Assert.All(series, days => Assert.Equal([12, 13], days.Dates.Select(date => date.Day)));
        Assert.Equal([96, 97], series[0].Day(0)[..2]);
        Assert.Equal([24, 24, 24, 24, 25], series[1].Day(1)[..5]);
        Assert.Equal([1, 2], series[2].Day(1)[47..49]);
        Assert.Equal(2, _study.Warnings.Count(warning => warning.Contains("Only the 2", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_typical_year_joins_by_month_and_day_and_lends_28_February_to_a_leap_year()
    {
        _study.Write("load.csv", ["time,kW", .. Rows("{0:s},1", first: new(2024, 2, 28))]);
        _study.Write("pv.csv", ["Month,Day,Hour,kW", .. Rows("{0:MM},{0:dd},{0:HH},{0:Mdd}", days: 365, first: new(2023, 1, 1))]);

        var pv = _study.Align("load: {file: load.csv}\npv: {file: pv.csv}")[1];

        Assert.Equal([228, 228, 301], Enumerable.Range(0, 3).Select(day => pv.Day(day)[12]));
        Assert.False(pv.IsTypicalYear);
    }

    [Fact]
    public void Files_of_different_years_line_up_only_on_request()
    {
        _study.Write("load.csv", ["time,kW", .. Rows("{0:s},1")]);
        _study.Write("pv.csv", ["time,kW", .. Rows("{0:s},{2}", first: FirstDay.AddYears(-1))]);

        var error = Assert.Throws<BadInputException>(() => _study.Align("load: {file: load.csv}\npv: {file: pv.csv}"));

        Assert.Contains("typical_year: true", error.Message, StringComparison.Ordinal);
        Assert.Equal(71, _study.Align("load: {file: load.csv}\npv: {file: pv.csv, typical_year: true}")[1].Values[^1]);
    }

    [Fact]
    public void Wind_and_pv_come_from_the_weather()
    {
        _study.Write("weather.csv", ["time,GHI (W/m^2),Dry-bulb (F),Wspd (km/h)", .. Rows("{0:s},800,95,27")]);

        var series = _study.Align("""
            load: 0
            wind: {speed: {file: weather.csv}, rated_kw: 400}
            pv: {irradiance: {file: weather.csv}, temperature: {file: weather.csv}, rated_kw: 100}
            """);

        Assert.Equal(100 * 0.8 * (1 - (0.005 * (35 - 25))), series[1].Values[0], 9);
        Assert.Equal(400 * (7.5 - 3) / (12 - 3), series[2].Values[0], 9);
    }

    [Theory]
    [InlineData("Source,Location ID,Wind Speed\nNSRDB,1,m/s\ntime,Wind Speed", "", 2)]
    [InlineData("Source,Location ID,Wind Speed\nNSRDB,1,m/s\ntime,Wind Speed", ", measured_height_m: 10", 10)]
    [InlineData("time,wind_speed_100m (m/s)", "", 100)]
    [InlineData("time,Wind speed (m/s)", "", 10)]
    [InlineData("time,Wind speed over 10 min (m/s)", "", 10)]
    public void Wind_is_raised_from_the_height_at_which_its_file_measured_it(string header, string keys, double heightM)
    {
        _study.Write("wind.csv", [header, .. Rows("{0:s},5")]);

        var wind = _study.Align($"load: 0\nwind: {{speed: {{file: wind.csv}}, rated_kw: 9, hub_height_m: 80{keys}}}")[2];

        Assert.Equal((5 * Math.Pow(80 / heightM, 1.0 / 7)) - 3, wind.Values[0], 9);
    }

    [SharedTheory]
    [InlineData("723170TYA.CSV", 1566, 12 + ((79.95 - 75) / 15))]
    [InlineData("nsrdb_psm3_2017.csv", 1749, 12 + ((108.54 - 105) / 15))]
    [InlineData("tmy_45.000_8.000_2005_2023.epw", 1436, 12 + ((15 - 8.0) / 15))]
    [InlineData("pvwatts_8760_rackmount.csv", 1931, 12 + ((105.18 - 105) / 15))]
    public void A_weather_file_needs_no_column_and_has_its_sun_around_solar_noon(string file, double kwhPerM2, double noon)
    {
        var weather = $"{{file: '{Repository.Shared($"data/weather/{file}")}'}}";

        var pv = _study.Align($"load: 0\npv: {{irradiance: {weather}, rated_kw: 1}}")[1];
        var cooled = _study.Align(
            $"load: 0\npv: {{irradiance: {weather}, temperature: {weather}, rated_kw: 1}}\nwind: {{speed: {weather}, rated_kw: 1}}")[1];

        Assert.Equal(365, pv.DayCount());
        Assert.Equal(kwhPerM2, pv.Values.Sum() * pv.StepHours(), 1.0);
        var hours = pv.Values.Select((value, step) => value * ((step % pv.StepsPerDay) + 0.5) * pv.StepHours());
        Assert.Equal(noon, hours.Sum() / pv.Values.Sum(), 0.45);
        Assert.InRange(cooled.Values.Sum() / pv.Values.Sum(), 1, 1.1);
    }
}
