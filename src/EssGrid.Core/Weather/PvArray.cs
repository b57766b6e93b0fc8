namespace EssGrid.Core.Weather;

/// <summary>Liu et al. 2019, equation (2): P = η S I (1 − 0.005 (t − 25)). The rated power is η S at 1,000 W/m² and 25 °C.</summary>
public static class PvArray
{
    public const double StandardIrradianceWPerM2 = 1000;
    public const double StandardTemperatureC = 25;
    private const double LossPerKelvin = 0.005;

    /// <summary>Output as a share of rated power. Cold, bright weather takes it above 1.</summary>
    public static double Output(double irradianceWPerM2, double airTemperatureC = StandardTemperatureC) =>
        Math.Max(0, irradianceWPerM2) / StandardIrradianceWPerM2 * Math.Max(0, 1 - (LossPerKelvin * (airTemperatureC - StandardTemperatureC)));
}
