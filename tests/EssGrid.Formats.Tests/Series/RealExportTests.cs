using EssGrid.Formats.Input;
using EssGrid.Formats.Series;

namespace EssGrid.Formats.Tests.Series;

public sealed class RealExportTests
{
    [SharedTheory]
    [InlineData("consumer/Steel_industry_data.csv", "Usage", "2018-01-01", 365, 0, 0, 3.17)]
    [InlineData("consumer/dervet_site_load_pv_2017.csv", "Site Load", "2017-01-01", 365, 0, 0, 401.9608554)]
    [InlineData("consumer/smard_day_ahead_prices_2024.csv", "Deutschland", "2024-01-01", 366, 2, 0, 0.1)]
    [InlineData("consumer/crb8760_norm_Boulder_Hospital.dat", "all", "2001-01-01", 365, 0, 0, 7.43853101048e-05)]
    [InlineData("exports/smard_generation_15min_dst.csv", "Biomasse", "2024-10-26", 3, 1, 0, 1018.75)]
    [InlineData("exports/entsoe_load_ch_spring_dst.csv", "Actual", "2023-03-23", 7, 1, 0, 6791)]
    [InlineData("exports/entsoe_load_ch_autumn_dst.csv", "Actual", "2023-10-25", 7, 1, 0, 7113)]
    [InlineData("exports/greenbutton_pge_spring_dst.csv", "usage", "2024-03-07", 7, 1, 0, 0.55)]
    [InlineData("exports/greenbutton_pge_spring_dst.csv", "cost", "2024-03-07", 7, 1, 0, 0.23)]
    [InlineData("forecast/elia_solar_belgium_2024.csv", "measured", "2024-01-01", 366, 0, 288, 0)]
    [InlineData("rts-gmlc/DAY_AHEAD_regional_Load.csv", "2", "2020-01-01", 366, 0, 0, 1102.675901)]
    [InlineData("rts-gmlc/DAY_AHEAD_wind.csv", "all", "2020-01-01", 366, 0, 0, 142.8 + 795.1 + 480.8 + 713.2)]
    [InlineData("rts-gmlc/DAY_AHEAD_pv.csv", "all", "2020-01-01", 366, 0, 0, 0)]
    public void An_export_gives_whole_days_from_its_first_midnight(
        string file, string column, string firstDate, int days, int clockChanges, int filled, double first)
    {
        var diagnostics = new Diagnostics();

        var reading = SeriesReader.Read(new(diagnostics), new(Repository.Shared($"data/{file}")) { Columns = [column] });

        diagnostics.ThrowIfFaulty();
        Assert.Equal((firstDate, days, 0), ($"{reading!.Days.Dates[0]:O}", reading.Days.DayCount(), reading.DroppedDays));
        Assert.Equal((clockChanges, filled), (reading.ClockChanges.Length, reading.Filled));
        Assert.Equal(first, reading.Days.Values[0], 9);
    }
}
