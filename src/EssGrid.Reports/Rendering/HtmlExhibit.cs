using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using static EssGrid.Reports.Rendering.PlainText;

namespace EssGrid.Reports.Rendering;

/// <summary>A table or a chart as a figure of the page.</summary>
internal static class HtmlExhibit
{
    public static string Write(Exhibit exhibit)
    {
        if (exhibit.IsEmpty)
        {
            return "";
        }

        var body = exhibit switch
        {
            Table table => Table(table),
            TreeDiagram tree => $"""<div class="tree">{Boxes(tree.Roots)}</div>""",
            _ => Chart((Chart)exhibit),
        };
        var note = exhibit.Note is { } text ? $"""<p class="note">{Markup(text)}</p>""" : "";
        return $"""
            <figure{Class("wide", NeedsFullWidth(exhibit))}>
            <figcaption>{Markup(exhibit.Title)}</figcaption>
            {body}{note}</figure>

            """;
    }

    /// <summary>The others stand two abreast on a wide screen.</summary>
    private static bool NeedsFullWidth(Exhibit exhibit) => exhibit switch
    {
        SmallMultiples or TreeDiagram => true,
        Table table => table.Headers.Length > 5,
        BarChart bars => !bars.Horizontal && bars.Categories.Count > 12,
        XyChart chart => chart.Traces.Any(trace => trace is not Points && trace.X.Count() > 300),
        _ => false,
    };

    private static string Class(string name, bool applies) => applies ? $" class=\"{name}\"" : "";

    private static string Table(Table table)
    {
        var onRight = table.FigureColumns();
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{Class("figure", onRight[column])}>{cell}</{tag}>"))}</tr>\n";

        return $"""
            <div class="table"><table{Class("totalled", table.EndsWithTotal)}>
            {(table.Headers.IsEmpty ? "" : $"<thead>{Row("th", table.Headers.Select(Header))}</thead>")}<tbody>
            {string.Concat(table.Rows.Select(row => Row("td", row.Select(Markup))))}</tbody></table></div>

            """;
    }

    private static string Boxes(ImmutableArray<TreeBox> boxes) => boxes.IsEmpty ? "" : $"<ul>{string.Concat(boxes.Select(Box))}</ul>";

    private static string Box(TreeBox box) => $"""
        <li><div style="--share:{Figures.Label((long)Math.Round(100 * box.Share))}%"><strong>{Markup(box.Heading)}</strong>
        {string.Join("<br>", box.Lines.Select(Markup))}</div>{Boxes(box.Children)}</li>

        """;

    /// <summary>A unit in brackets gets a line of its own.</summary>
    private static string Header(string text) => text.EndsWith(')') && text.IndexOf(" (", StringComparison.Ordinal) is > 0 and var bracket
        ? $"""{Markup(text[..bracket])}<span class="unit">{Markup(text[bracket..])}</span>"""
        : Markup(text);

    private static string Chart(Chart chart)
    {
        var legend = new Legend(chart);
        var plots = string.Concat(PlotlyFigure.Of(chart, legend).Select(Plot));
        var keys = legend.Entries.Select(entry =>
            $"""<li><i class="{entry.Symbol}" style="color:{entry.Colour}"></i>{Markup(entry.Name)}</li>""");

        // The caption and the axis already name a lone series.
        var keyList = legend.Entries.Count > 1 || chart is HeatMap ? $"""<ul class="legend">{string.Concat(keys)}</ul>""" : "";
        return keyList + (chart is SmallMultiples ? $"""<div class="panels">{plots}</div>""" : plots);
    }

    private static string Plot(PlotlyFigure figure) => $"""
        <div>{(figure.Panel is { } title ? $"<h4>{Markup(title)}</h4>" : "")}
        <div class="chart" style="--height:{Figures.Label(figure.HeightPx)}px"></div>
        <script type="application/json">{figure.ToJson()}</script>
        </div>

        """;
}
