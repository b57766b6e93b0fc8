using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Microgrid;

/// <summary>An hourly year of a business park's load, and of the weather at its site.</summary>
internal sealed class MicrogridExample : IExample
{
    private const double PeakLoadKw = 1200;

    public string Kind => "microgrid";

    public IEnumerable<ExampleFile> Files()
    {
        var weather = new SyntheticWeather(new SyntheticYear(), seed: 19);
        var load = SyntheticLoad.Commercial(weather, seed: 20);

        yield return weather.Year.Csv("synthetic-load.csv", ("Load (kW)", [.. load.Select(share => share * PeakLoadKw)], 1));
        yield return weather.Year.Csv(
            "synthetic-weather.csv",
            ("GHI (W/m2)", weather.IrradianceWPerM2, 0),
            ("Temperature (C)", weather.TemperatureC, 1),
            ("Wind speed (m/s)", weather.WindSpeedMPerS, 1));
    }
}
