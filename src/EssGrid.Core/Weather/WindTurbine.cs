namespace EssGrid.Core.Weather;

/// <summary>A power curve that rises in a straight line from the cut-in to the rated speed: Liu et al. 2019, equation (1).</summary>
public sealed record WindTurbine(double CutInMPerS = 3, double RatedMPerS = 12, double CutOutMPerS = 25)
{
    /// <summary>Output as a share of rated power.</summary>
    public double Output(double speedMPerS) =>
        speedMPerS <= CutInMPerS || speedMPerS >= CutOutMPerS ? 0 : Math.Min(1, (speedMPerS - CutInMPerS) / (RatedMPerS - CutInMPerS));

    /// <summary>The power law of wind shear: v = v₀ (h ÷ h₀)^α.</summary>
    public static double SpeedAtHub(double measuredMPerS, double measuredHeightM, double hubHeightM, double shearExponent = 1.0 / 7) =>
        measuredMPerS * Math.Pow(hubHeightM / measuredHeightM, shearExponent);
}
