using EssGrid.Formats.Input;
using EssGrid.Formats.Series;

namespace EssGrid.Formats.Tests.Series;

/// <summary>The reference inputs that are shaped like real exports, each with the value that its notes give.</summary>
public sealed class FaultyInputTests
{
    [SharedTheory]
    [InlineData("hourly-kwh-in-quarter-rows/load.csv", 48, 100, "kWh")]
    [InlineData("k-wh-header/meter.csv", 96, 107_274.02 / 96, "kWh")]
    [InlineData("register-rows/m.csv", 48, 120.0 / 48, "kWh", "Offtake")]
    [InlineData("register-rows/m.csv", 48, 24.0 / 48, "kWh", "Injection")]
    [InlineData("pvgis-tmy/w.csv", 48, 25, "W/m2", "G(h)")]
    [InlineData("sce-day-blocks/m.csv", 48, 96.0 / 48, "kWh")]
    [InlineData("day-night-columns/m.csv", 48, 96.0 / 48, "kWh", "day_kwh", "night_kwh")]
    [InlineData("hour-range-stamp/p.csv", 48, 1.5, null)]
    [InlineData("plus-minus-columns/m.csv", 48, 2, "kW", "P+")]
    [InlineData("currency-before-minus/p.csv", 24, 49, null)]
    [InlineData("nem12/m.csv", 96, 1, "kWh", "E1")]
    public void An_export_opens_with_its_right_values(string file, int values, double mean, string? unit, params string[] columns)
    {
        var diagnostics = new Diagnostics();

        var reading = SeriesReader.Read(new(diagnostics), new(Repository.Shared($"faults/{file}")) { Columns = [.. columns] });

        diagnostics.ThrowIfFaulty();
        Assert.Equal((values, unit), (reading!.Days.Values.Length, reading.Unit?.Name));
        Assert.Equal(mean, reading.Days.Values.Average(), 6);
    }
}
