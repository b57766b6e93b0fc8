using System.Text.Json.Nodes;
using EssGrid.Reports.Charts;

namespace EssGrid.Reports.Rendering;

/// <summary>One plot: the data and layout that plotly.js draws. What all plots share is the template in report.js.</summary>
/// <param name="Panel">Its title, where it is one of small multiples.</param>
internal sealed record PlotlyFigure(JsonArray Data, JsonObject Layout, int HeightPx, string? Panel = null)
{
    private const int FullHeightPx = 320;
    private const int PanelHeightPx = 220;
    private const int LongestCategory = 26;

    public static ImmutableArray<PlotlyFigure> Of(Chart chart, Legend legend) => chart switch
    {
        XyChart xy => [Xy(xy, VerticalAxis([xy]), legend, isPanel: false)],
        SmallMultiples multiples => Panels([.. multiples.Panels.Where(panel => !panel.IsEmpty)], legend),
        BarChart bars => [Bar(bars, legend)],
        HeatMap map => [Heat(map, legend)],
        _ => throw new NotSupportedException($"No way to draw a {chart.GetType().Name}."),
    };

    /// <summary>Safe inside a script element, since the default encoder escapes angle brackets.</summary>
    public string ToJson() => $$"""{"data":{{Data.ToJsonString()}},"layout":{{Layout.ToJsonString()}}}""";

    private static ImmutableArray<PlotlyFigure> Panels(XyChart[] panels, Legend legend)
    {
        var y = VerticalAxis(panels);
        return [.. panels.Select(panel => Xy(panel, y, legend, isPanel: true))];
    }

    private static PlotlyAxis VerticalAxis(XyChart[] charts) => new(charts[0].Y, charts.SelectMany(Heights));

    /// <summary>Every height that a chart reaches, the ends of its stacks included.</summary>
    private static IEnumerable<double> Heights(XyChart chart)
    {
        var stacks = chart.Traces.OfType<Columns>()
            .SelectMany(columns => columns.X.Zip(columns.Y))
            .GroupBy(column => (column.First, column.Second < 0), column => column.Second)
            .SelectMany(stack => new[] { 0, stack.Sum() });
        return chart.Traces.SelectMany(trace => trace is Band band ? band.Y.Concat(band.Low) : trace.Y).Concat(stacks);
    }

    private static PlotlyFigure Xy(XyChart chart, PlotlyAxis y, Legend legend, bool isPanel)
    {
        var x = new PlotlyAxis(chart.X, chart.Traces.SelectMany(trace => trace.X));
        var traces = new PlotlyTraces(x, y, legend);
        var levels = chart.Traces.OfType<Level>().Where(level => double.IsFinite(level.AtY)).ToList();
        var layout = new JsonObject
        {
            ["xaxis"] = x.Layout(),
            ["yaxis"] = y.Layout(pinned: isPanel || levels.Count > 0),
            ["barmode"] = "relative",
            ["bargap"] = 0.1,
            ["hovermode"] = chart.Traces.Any(trace => trace is Points or MarkedPoint) ? "closest" : "x unified",
            ["shapes"] = new JsonArray([.. levels.Select(traces.Shape)]),
        };
        return new([.. chart.Traces.SelectMany(traces.Of)], layout, isPanel ? PanelHeightPx : FullHeightPx, isPanel ? chart.Title : null);
    }

    /// <summary>Categories are placed by number, so that equal names stay apart and names like "2030" or "1-2" stay names.</summary>
    private static PlotlyFigure Bar(BarChart chart, Legend legend)
    {
        var value = new PlotlyAxis(chart.Value with { FromZero = true }, chart.Series.SelectMany(series => series.Values));
        var count = chart.Categories.Count;
        var (along, across) = chart.Horizontal ? ("x", "y") : ("y", "x");
        JsonArray Places() => [.. Enumerable.Range(0, count).Select(place => (JsonNode)place)];

        var data = chart.Series.Select(series => new JsonObject
        {
            ["type"] = "bar",
            ["name"] = PlainText.Markup(series.Name),
            ["orientation"] = chart.Horizontal ? "h" : "v",
            ["marker"] = new JsonObject { ["color"] = legend.ColourOf(series.Name) },
            [along] = value.Data(series.Values),
            [across] = Places(),
        });
        var valueAxis = value.Layout();
        valueAxis["showgrid"] = true;
        var layout = new JsonObject
        {
            [along + "axis"] = valueAxis,
            [across + "axis"] = new JsonObject
            {
                ["tickvals"] = Places(),
                ["ticktext"] = new JsonArray([.. chart.Categories.Select(name => (JsonNode)Tick(name, chart.Horizontal))]),
                ["range"] = chart.Horizontal ? new JsonArray(count - 0.5, -0.5) : new JsonArray(-0.5, count - 0.5),
                ["showgrid"] = false,
                ["zeroline"] = false,
            },
            ["barmode"] = chart.Stacked ? "relative" : "group",
            ["bargap"] = 0.3,
            ["hovermode"] = across + " unified",
        };
        var rowPx = chart.Stacked ? 24 : 12 + (12 * chart.Series.Length);
        return new([.. data], layout, chart.Horizontal ? 70 + (count * rowPx) : FullHeightPx);
    }

    /// <summary>Under upright bars a long name gets a line for each word, or plotly would tilt it.</summary>
    private static string Tick(string name, bool besideBar)
    {
        var letters = name.EnumerateRunes().ToList();
        var tick = PlainText.Markup(letters.Count <= LongestCategory ? name : string.Concat(letters.Take(LongestCategory - 1)) + "…");
        return besideBar || letters.Count <= 10 ? tick : tick.Replace(" ", "<br>", StringComparison.Ordinal);
    }

    private static PlotlyFigure Heat(HeatMap map, Legend legend)
    {
        var (x, y) = (new PlotlyAxis(map.X, map.Xs), new PlotlyAxis(map.Y, map.Ys));
        var value = new PlotlyAxis(map.Value, map.Values.SelectMany(row => row));
        var surface = new JsonObject
        {
            ["type"] = map.Contours && map.Xs.Count > 1 && map.Ys.Count > 1 ? "contour" : "heatmap",
            ["name"] = PlainText.Markup(value.Label),
            ["x"] = x.Data(map.Xs),
            ["y"] = y.Data(map.Ys),
            ["z"] = new JsonArray([.. map.Values.Select(value.Data)]),
            ["colorbar"] = new JsonObject { ["title"] = new JsonObject { ["text"] = PlainText.Markup(value.Label) } },
        };
        if (value.SpansZero)
        {
            // Losses in orange and gains in blue, with white at zero.
            surface["zmid"] = 0;
            surface["contours"] = value.LevelsAboutZero();
            surface["colorscale"] = new JsonArray(new JsonArray(0, "#c4621a"), new JsonArray(0.5, "#f7f7f7"), new JsonArray(1, "#14568a"));
        }

        var layout = new JsonObject { ["xaxis"] = x.Layout(), ["yaxis"] = y.Layout(), ["hovermode"] = "closest" };
        return new([surface, .. map.Marks.SelectMany(new PlotlyTraces(x, y, legend).Of)], layout, FullHeightPx + 40);
    }
}
