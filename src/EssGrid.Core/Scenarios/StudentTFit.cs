using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EssGrid.Core.Scenarios;

/// <summary>Fits a t distribution by maximum likelihood: location and scale by the EM algorithm, for each of a few degrees of freedom.</summary>
public static class StudentTFit
{
    private const int Iterations = 12;

    /// <summary>From nearly normal to Cauchy. Each fit starts from the one before.</summary>
    private static readonly double[] Freedoms = [100, 20, 10, 6, 4, 3, 2, 1.5, 1];

    /// <param name="observations">Not all equal.</param>
    public static StudentT Fit(double[] observations)
    {
        var (location, deviation) = ArrayStatistics.MeanStandardDeviation(observations);
        var scale = deviation;
        var (best, bestLikelihood) = (new StudentT(location, scale, Freedoms[0]), double.NegativeInfinity);
        foreach (var freedom in Freedoms)
        {
            for (var i = 0; i < Iterations; i++)
            {
                (location, scale) = Reweigh(observations, location, scale, freedom);

                // Many equal observations would shrink the scale to nothing.
                scale = Math.Max(scale, 1e-3 * deviation);
            }

            var likelihood = observations.Length * StudentT.PDFLn(location, scale, freedom, location);
            foreach (var x in observations)
            {
                likelihood -= (freedom + 1) / 2 * Math.Log(1 + ((x - location) * (x - location) / (scale * scale * freedom)));
            }

            if (likelihood < bestLikelihood)
            {
                break;
            }

            (best, bestLikelihood) = (new StudentT(location, scale, freedom), likelihood);
        }

        return best;
    }

    /// <summary>Dividing by the sum of the weights and not by n has the same fixed point, and reaches it sooner.</summary>
    private static (double Location, double Scale) Reweigh(double[] observations, double location, double scale, double freedom)
    {
        double weights = 0, first = 0, second = 0;
        foreach (var x in observations)
        {
            var offset = x - location;
            var weight = 1 / ((freedom * scale * scale) + (offset * offset));
            (weights, first, second) = (weights + weight, first + (weight * offset), second + (weight * offset * offset));
        }

        var shift = first / weights;
        return (location + shift, Math.Sqrt(Math.Max(0, (second / weights) - (shift * shift))));
    }
}
