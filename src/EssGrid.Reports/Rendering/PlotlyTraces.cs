using System.Text.Json.Nodes;
using EssGrid.Reports.Charts;

namespace EssGrid.Reports.Rendering;

/// <summary>Writes traces as plotly.js reads them.</summary>
internal sealed class PlotlyTraces(PlotlyAxis x, PlotlyAxis y, Legend legend)
{
    /// <summary>A <see cref="Level"/> has no trace: it is a shape of the layout.</summary>
    public IEnumerable<JsonObject> Of(Trace trace) => trace switch
    {
        Line line => [Line(line)],
        Band band => [BandEdge(band, band.Low, "none"), BandEdge(band, band.Y, "tonexty")],
        Columns => [Marked(trace, "bar", [])],
        Points => [Marked(trace, "scatter", new() { ["size"] = trace.Y.Count() > 300 ? 4 : 7, ["opacity"] = 0.75 })],
        MarkedPoint => [Marked(trace, "scatter", new() { ["size"] = 13, ["symbol"] = "diamond", ["line"] = Pen("#fff", 1.5) })],
        _ => [],
    };

    public JsonObject Shape(Level level) => new()
    {
        ["type"] = "line",
        ["xref"] = "paper",
        ["x0"] = 0,
        ["x1"] = 1,
        ["y0"] = y.Datum(level.AtY),
        ["y1"] = y.Datum(level.AtY),
        ["line"] = Pen(legend.ColourOf(level.Name), 1.25, dashed: true),
    };

    private static JsonObject Pen(string colour, double width, bool dashed = false) =>
        new() { ["color"] = colour, ["width"] = width, ["dash"] = dashed ? "5px,3px" : "solid" };

    private JsonObject Line(Line line)
    {
        var (points, values) = (line.X.Count(), line.Y.ToList());
        if (line.Steps && values.Count > 0 && points == values.Count + 1)
        {
            values.Add(values[^1]);
        }

        var pen = Pen(legend.ColourOf(line.Name), line.Stroke == Stroke.Faint ? 1 : 2, line.Stroke == Stroke.Dashed);
        pen["shape"] = line.Steps ? "hv" : "linear";

        var json = Plain(line, "scatter", values);
        json["mode"] = line.Dots || values.Count(double.IsFinite) == 1 ? "lines+markers" : "lines";
        json["line"] = pen;
        if (line.Stroke == Stroke.Faint)
        {
            json["opacity"] = 0.55;
            json["hoverinfo"] = "skip";
        }

        return json;
    }

    private JsonObject BandEdge(Band band, IEnumerable<double> values, string fill)
    {
        var json = Plain(band, "scatter", values);
        json["mode"] = "lines";
        json["line"] = Pen(legend.ColourOf(band.Name), 0);
        json["fill"] = fill;
        json["fillcolor"] = legend.ColourOf(band.Name) + "40";
        return json;
    }

    private JsonObject Marked(Trace trace, string type, JsonObject marker)
    {
        marker["color"] = legend.ColourOf(trace.Name);
        var json = Plain(trace, type, trace.Y);
        json["marker"] = marker;
        if (type == "scatter")
        {
            json["mode"] = "markers";
            json["cliponaxis"] = false;
        }

        return json;
    }

    private JsonObject Plain(Trace trace, string type, IEnumerable<double> values) =>
        new() { ["type"] = type, ["name"] = PlainText.Markup(trace.Name), ["x"] = x.Data(trace.X), ["y"] = y.Data(values) };
}
