using EssGrid.Reports.Content;

namespace EssGrid.Reports.Charts;

internal abstract record Chart(string Title) : Exhibit(Title);

/// <summary>Lines, bands, columns and points on two numeric axes, drawn in the order given.</summary>
internal sealed record XyChart(string Title, Axis X, Axis Y, params ImmutableArray<Trace> Traces) : Chart(Title)
{
    public override bool IsEmpty => !Traces.Any(trace => trace.Y.Any(value => double.IsFinite(value) && (value > 0 || !Y.Logarithmic)));
}

/// <summary>A bar for each category and series. Lay it on its side unless the categories are few and short.</summary>
internal sealed record BarChart(string Title, Axis Value, IReadOnlyList<string> Categories, params ImmutableArray<Bars> Series) : Chart(Title)
{
    public bool Horizontal { get; init; }

    public bool Stacked { get; init; }

    public override bool IsEmpty => !Series.Any(series => series.Values.Any(value => double.IsFinite(value) && value != 0));
}

/// <param name="Values">One for each category.</param>
internal sealed record Bars(string Name, IEnumerable<double> Values)
{
    public Colour? Colour { get; init; }
}

/// <summary>A value over a grid, as coloured cells or as contours.</summary>
/// <param name="Values">A row for each of <paramref name="Ys"/>, with a value for each of <paramref name="Xs"/>; NaN leaves a gap.</param>
internal sealed record HeatMap(
    string Title,
    Axis X,
    Axis Y,
    Axis Value,
    IReadOnlyList<double> Xs,
    IReadOnlyList<double> Ys,
    IReadOnlyList<IReadOnlyList<double>> Values) : Chart(Title)
{
    public bool Contours { get; init; }

    public ImmutableArray<MarkedPoint> Marks { get; init; } = [];

    public override bool IsEmpty => !Values.Any(row => row.Any(double.IsFinite));
}

/// <summary>Small charts side by side, with one legend and one vertical scale. Each one's title names its panel.</summary>
internal sealed record SmallMultiples(string Title, params ImmutableArray<XyChart> Panels) : Chart(Title)
{
    public override bool IsEmpty => Panels.All(panel => panel.IsEmpty);
}
