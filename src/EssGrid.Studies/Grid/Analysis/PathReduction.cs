using System.Numerics.Tensors;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>Picks a few weighted paths by fast forward selection.</summary>
internal static class PathReduction
{
    public static Sample Reduce(GridModel model, Sample sample, int keep)
    {
        var scales = Scales(model);
        double[] Scaled(double[] path)
        {
            var scaled = new double[path.Length];
            TensorPrimitives.Multiply(path, scales, scaled);
            return scaled;
        }

        var scenarios = sample.Paths.Select(scenario => model.Scenarios.Aligned(model.Scenarios.Open(scenario)));
        var reduced = ScenarioReduction.FastForward([.. scenarios.Select(Scaled)], sample.Probabilities, keep);
        return new([.. reduced.Indices.Select(index => sample.Paths[index])], [.. reduced.Probabilities]);
    }

    /// <summary>
    /// What each value of a path is multiplied by. Paths are compared in MW, so that a series counts for as much as follows it,
    /// and each hour's square counts as often as the hour occurs.
    /// </summary>
    private static double[] Scales(GridModel model)
    {
        var hourScales = model.Layout.Periods
            .SelectMany((period, index) => Enumerable.Repeat(Math.Sqrt(model.HourWeights[index]), period.Hours))
            .ToArray();
        return [.. SeriesWeights.Of(model).SelectMany(series => hourScales.Select(hour => hour * (series.LoadMw + series.SupplyMw + series.PricedMw)))];
    }
}
