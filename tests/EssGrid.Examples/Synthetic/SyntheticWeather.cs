using EssGrid.Core.Scenarios;
using EssGrid.Core.Weather;

namespace EssGrid.Examples.Synthetic;

/// <summary>A year of weather at 34° north, with hot summers, windy spring nights, and spells of cloud that last for days.</summary>
internal sealed class SyntheticWeather
{
    private const double Latitude = 34 * Math.PI / 180;
    private const double Tilt = 25 * Math.PI / 180;

    /// <param name="gustiness">1 at one site; less for a region, over which passing clouds and gusts average out.</param>
    public SyntheticWeather(SyntheticYear year, int seed, double gustiness = 1)
    {
        Year = year;
        var random = new SeededRandom(seed);
        var (fronts, clouds, flicker) = (year.Noise(random, 30), year.Noise(random, 5), year.Noise(random, 0.5));
        var (warmth, breeze, gusts) = (year.Noise(random, 70), year.Noise(random, 20), year.Noise(random, 2));
        var cover = year.Series(step => 1 / (1 + Math.Exp(1.5 + (0.5 * year.Season(step, 200))
            - (1.5 * fronts[step]) - (0.7 * clouds[step]) - (0.7 * gustiness * flicker[step]))));

        ClearSkyWPerM2 = year.Series(ClearSky);
        IrradianceWPerM2 = year.Series(step => ClearSkyWPerM2[step] * (1 - (0.88 * cover[step])));
        TemperatureC = year.Series(step => 18 + (10 * year.Season(step, 203)) + (5.5 * (1 - (0.5 * cover[step])) * year.Daily(step, 15.5))
            + ((3 - year.Season(step, 203)) * warmth[step]));
        WindSpeedMPerS = year.Series(step => (6.2 + (0.8 * year.Season(step, 75)) + (0.6 * year.Daily(step, 1)))
            * Math.Exp((0.3 * breeze[step]) + (0.1 * fronts[step]) - (0.06 * warmth[step]) + (0.15 * gustiness * gusts[step])));
    }

    public SyntheticYear Year { get; }

    /// <summary>On a fixed plane that faces south, as is <see cref="IrradianceWPerM2"/>.</summary>
    public double[] ClearSkyWPerM2 { get; }

    public double[] IrradianceWPerM2 { get; }

    public double[] TemperatureC { get; }

    /// <summary>At hub height.</summary>
    public double[] WindSpeedMPerS { get; }

    /// <summary>A PV plant's output over its rated power.</summary>
    public double[] Solar() => Year.Series(step => Math.Min(1, 0.95 * PvArray.Output(IrradianceWPerM2[step], TemperatureC[step])));

    /// <summary>A wind farm's output over its rated power. Its turbines see somewhat different speeds.</summary>
    public double[] Wind()
    {
        var turbine = new WindTurbine();
        double[] exposures = [0.7, 0.85, 1, 1.15];
        return Array.ConvertAll(WindSpeedMPerS, speed => 0.95 * exposures.Average(exposure => turbine.Output(exposure * speed)));
    }

    /// <summary>The beam weakens with the air mass that it crosses; the sky adds a tenth. Solar noon is at 12:30.</summary>
    private double ClearSky(int step)
    {
        var declination = 0.409 * Year.Season(step, 172);
        double Incidence(double latitude) =>
            (Math.Sin(latitude) * Math.Sin(declination)) + (Math.Cos(latitude) * Math.Cos(declination) * Year.Daily(step, 12.5));
        var height = Incidence(Latitude);
        return height <= 0 ? 0 : 1353 * Math.Pow(0.7, Math.Pow(height, -0.678)) * (Math.Max(0, Incidence(Latitude - Tilt)) + 0.1);
    }
}
