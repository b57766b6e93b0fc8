using EssGrid.Core.Scenarios;
using EssGrid.Core.Weather;
using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder;

/// <summary>Equation (18): load = base × monthly factor × hourly factor × R, with R drawn once a day.</summary>
/// <param name="Variation">The standard deviation of R, whose mean is 1. R is cut off three deviations either side.</param>
public sealed record LoadGenerator(ImmutableArray<double> Monthly, ImmutableArray<double> Hourly, double Variation)
{
    internal double[] Draw(DateOnly date, SeededRandom random)
    {
        var factor = Monthly[date.Month - 1] * (1 + (Variation * Math.Clamp(random.NextNormal(), -3, 3)));
        return [.. Hourly.Select(hourly => hourly * factor)];
    }
}

/// <summary>
/// Equations (16) and (17): irradiance = 1,000 W/m² × ½ sin(solar altitude) × k, with k drawn once a day. Hours are solar time.
/// </summary>
/// <param name="Variation">k is uniform within this of 1.</param>
/// <param name="PanelTemperatureC">One for each month.</param>
public sealed record PvGenerator(double LatitudeDegrees, double Variation, ImmutableArray<double> PanelTemperatureC)
{
    internal double[] Draw(DateOnly date, SeededRandom random)
    {
        var overheadWPerM2 = PvArray.StandardIrradianceWPerM2 / 2 * random.NextDouble(1 - Variation, 1 + Variation);
        var latitude = double.DegreesToRadians(LatitudeDegrees);

        // Cooper 1969.
        var declination = double.DegreesToRadians(23.45) * Math.Sin(Math.Tau * (284 + date.DayOfYear) / 365);
        var (level, swing) = (Math.Sin(latitude) * Math.Sin(declination), Math.Cos(latitude) * Math.Cos(declination));
        var output = new double[FeederDay.Hours];
        for (var hour = 0; hour < output.Length; hour++)
        {
            var sineOfAltitude = level - (swing * Math.Cos(Math.Tau * (hour + 0.5) / FeederDay.Hours));
            output[hour] = PvArray.Output(overheadWPerM2 * sineOfAltitude, PanelTemperatureC[date.Month - 1]);
        }

        return output;
    }
}
