using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Consumer;

/// <summary>A year at the meter of a factory with PV on its roof, of the size of Zhang's first case.</summary>
internal sealed class ConsumerExample : IExample
{
    private const double PeakLoadKw = 1000;
    private const double PvKw = 300;

    public string Kind => "consumer";

    public IEnumerable<ExampleFile> Files()
    {
        var weather = new SyntheticWeather(new SyntheticYear(), seed: 11);
        yield return weather.Year.Csv(
            "synthetic-factory.csv",
            ("load_kw", [.. SyntheticLoad.Industrial(weather, seed: 12).Select(share => share * PeakLoadKw)], 0),
            ("pv_kw", [.. weather.Solar().Select(share => share * PvKw)], 0));
    }
}
