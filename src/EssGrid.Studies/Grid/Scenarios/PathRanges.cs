using System.Numerics.Tensors;
using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid.Scenarios;

/// <summary>The least and the most that each series can be, in any of a study's paths.</summary>
internal static class PathRanges
{
    public static ImmutableArray<(double Lowest, double Highest)> Of(GridScenarios scenarios, Outages outages) =>
    [
        .. Enumerable.Range(0, scenarios.Layout.Series.Length)
            .Select(series => (scenarios.Drawn is { } drawn ? Drawable(drawn.Model, series) : Given(scenarios, series)).ToList())
            .Select(ends => (ends.Min(), ends.Max())),
        .. Enumerable.Repeat((0.0, 1.0), outages.Series - scenarios.Layout.Series.Length),
    ];

    private static IEnumerable<double> Given(GridScenarios scenarios, int series)
    {
        var hours = scenarios.Layout.Hours();
        var paths = scenarios.Stored is { } stored
            ? [stored.Lowest, stored.Highest]
            : scenarios.Given.Select(path => path.Values.AsMemory());
        return paths.Select(path => path.Slice(series * hours, hours))
            .SelectMany(values => new[] { TensorPrimitives.Min(values.Span), TensorPrimitives.Max(values.Span) });
    }

    /// <summary>Drawn values stay within their marginals; summed differences are clipped.</summary>
    private static IEnumerable<double> Drawable(ArtaModel model, int series) => model.Processes.SelectMany(process =>
        process.Summation is { } summation
            ? [summation.Lowest[series], summation.Highest[series]]
            : process.Steps.SelectMany(step => new[] { step.Marginals[series][0], step.Marginals[series][^1] }));
}
