using MathNet.Numerics;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// Bass's diffusion curve, fitted to a forecast: Offset + Scale × logistic(Steepness × (t − Midpoint)), with t from 0 at the start of the
/// horizon to 1 at its end. With its midpoint early it is the early pattern, and with little steepness a straight line.
/// </summary>
/// <param name="RSquared">The share of the forecast's variance that the curve explains.</param>
public sealed record GrowthCurve(int Years, double Offset, double Scale, double Steepness, double Midpoint, double RSquared)
{
    /// <summary>Growth counts as fast while it is at least this share of its highest rate.</summary>
    private const double FastShare = 0.25;
    private const double LeastSteepness = 0.1;
    private const double MostSteepness = 100;

    /// <summary>Least squares: the offset and the scale exactly, the other two on a grid that closes in on the best.</summary>
    public static GrowthCurve Fit(ImmutableArray<double> installedKw)
    {
        var best = FitAt(installedKw, LeastSteepness, 0.5);
        var (logSteepness, midpoint) = (Math.Log(LeastSteepness * MostSteepness) / 2, 0.5);
        for (var (reach, points) = (1.0, 20); reach > 1e-4; (reach, points) = (reach * 2 / points, 4))
        {
            for (var i = -points; i <= points; i++)
            {
                for (var j = -points; j <= points; j++)
                {
                    var steepness = Math.Clamp(Math.Exp(logSteepness + (3.5 * reach * i / points)), LeastSteepness, MostSteepness);
                    var curve = FitAt(installedKw, steepness, midpoint + (1.5 * reach * j / points));
                    best = curve.RSquared > best.RSquared + 1e-9 ? curve : best;
                }
            }

            (logSteepness, midpoint) = (Math.Log(best.Steepness), best.Midpoint);
        }

        return best;
    }

    /// <summary>The curve in the middle of a year.</summary>
    public double InstalledKw(int year) => Offset + (Scale * Shape(Steepness, Midpoint, (year - 0.5) / Years));

    /// <summary>Cuts the span of fast growth into equal parts. The first stage reaches back to year 1, and each has at least a year.</summary>
    public ImmutableArray<int> StageYears(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Years);

        // The rate is in proportion to sech²(Steepness × (t − Midpoint) ÷ 2).
        var atFastest = Math.Cosh(Steepness * (Math.Clamp(Midpoint, 0, 1) - Midpoint) / 2);
        var reach = 2 * Math.Acosh(atFastest / Math.Sqrt(FastShare)) / Steepness;
        var (from, to) = (Years * Math.Max(0, Midpoint - reach), Years * Math.Min(1, Midpoint + reach));
        List<int> years = [1];
        for (var stage = 1; stage < count; stage++)
        {
            var yearsBefore = (int)Math.Round(double.Lerp(from, to, (double)stage / count), MidpointRounding.AwayFromZero);
            years.Add(Math.Clamp(1 + yearsBefore, years[^1] + 1, Years - (count - 1 - stage)));
        }

        return [.. years];
    }

    private static GrowthCurve FitAt(ImmutableArray<double> installedKw, double steepness, double midpoint)
    {
        var years = installedKw.Length;
        double[] shape = [.. Enumerable.Range(1, years).Select(year => Shape(steepness, midpoint, (year - 0.5) / years))];
        var (meanShape, meanKw) = (shape.Average(), installedKw.Average());
        double shapeSquares = 0, products = 0, kwSquares = 0;
        for (var i = 0; i < years; i++)
        {
            shapeSquares += (shape[i] - meanShape) * (shape[i] - meanShape);
            products += (shape[i] - meanShape) * (installedKw[i] - meanKw);
            kwSquares += (installedKw[i] - meanKw) * (installedKw[i] - meanKw);
        }

        var isFlat = kwSquares <= 1e-20 * meanKw * meanKw;
        var scale = shapeSquares > 1e-16 ? products / shapeSquares : 0;
        return new(years, meanKw - (scale * meanShape), scale, steepness, midpoint, isFlat ? 1 : scale * products / kwSquares);
    }

    private static double Shape(double steepness, double midpoint, double elapsed) =>
        SpecialFunctions.Logistic(steepness * (elapsed - midpoint));
}
