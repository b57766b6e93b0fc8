using MathNet.Numerics;

namespace EssGrid.Studies.Feeder;

public enum GrowthShape
{
    Constant,
    Early,
    SShaped,
}

/// <summary>The paper's three growth patterns, Section 3.1.</summary>
public static class PvGrowth
{
    /// <summary>The PV in service in each year, from the first year's to the last's.</summary>
    public static ImmutableArray<double> Forecast(GrowthShape shape, double initialKw, double finalKw, int years)
    {
        double Curve(double elapsed) => shape switch
        {
            GrowthShape.Constant => elapsed,
            GrowthShape.Early => -Math.Exp(-3 * elapsed),
            _ => SpecialFunctions.Logistic(10 * (elapsed - 0.5)),
        };

        return
        [
            .. Enumerable.Range(0, years)
                .Select(year => years == 1 ? 1 : (Curve(year / (years - 1.0)) - Curve(0)) / (Curve(1) - Curve(0)))
                .Select(share => double.Lerp(initialKw, finalKw, share)),
        ];
    }
}
