using EssGrid.Core.Scenarios;
using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Plant;

/// <summary>A year of a 9 MW plant at 15 minutes, with an intraday forecast and a rougher day-ahead one.</summary>
internal sealed class PlantExample : IExample
{
    private const double CapacityKw = 9000;

    public string Kind => "plant";

    public IEnumerable<ExampleFile> Files()
    {
        var year = new SyntheticYear(StepsPerDay: 96);
        var weather = new SyntheticWeather(year, seed: 9);
        var random = new SeededRandom(10);
        var measuredKw = Array.ConvertAll(weather.Solar(), share => CapacityKw * share);

        // A forecaster knows the weather around a step only roughly, and is wrong the same way for hours.
        double[] Forecast(int blurSteps, double error, double memoryHours)
        {
            var noise = year.Noise(random, memoryHours);
            return year.Series(step =>
            {
                var around = Math.Max(0, step - blurSteps)..Math.Min(year.Steps, step + blurSteps + 1);
                var clearness = measuredKw[around].Sum() / Math.Max(1, weather.ClearSkyWPerM2[around].Sum()) * 1000 / CapacityKw;
                var doubt = error * (1.15 - Math.Min(clearness, 1));
                var forecastClearness = Math.Clamp(clearness + (doubt * noise[step]), 0.1, 1);
                return Math.Clamp(forecastClearness * weather.ClearSkyWPerM2[step] / 1000, 0, 1) * CapacityKw;
            });
        }

        yield return year.Csv(
            "synthetic-plant.csv", ("measured_kw", measuredKw, 0), ("intraday_kw", Forecast(6, 0.1, 2), 0),
            ("day_ahead_kw", Forecast(16, 0.2, 6), 0));
    }
}
