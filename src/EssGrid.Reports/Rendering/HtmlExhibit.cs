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

        var body = exhibit is Table table ? Table(table) : Chart((Chart)exhibit);
        var note = exhibit.Note is { } text ? $"""<p class="note">{Markup(text)}</p>""" : "";
        return $"<figure>\n<figcaption>{Markup(exhibit.Title)}</figcaption>\n{body}{note}</figure>\n";
    }

    private static string Table(Table table)
    {
        var onRight = table.FigureColumns();
        string Row(ImmutableArray<string> cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(onRight[i] ? " class=\"figure\"" : "")}>{Markup(cell)}</{tag}>"))}</tr>\n";

        return $"""
            <div class="table"><table{(table.EndsWithTotal ? " class=\"totalled\"" : "")}>
            {(table.Headers.IsEmpty ? "" : $"<thead>{Row(table.Headers, "th")}</thead>")}<tbody>
            {string.Concat(table.Rows.Select(row => Row(row, "td")))}</tbody></table></div>

            """;
    }

    private static string Chart(Chart chart)
    {
        var legend = new Legend(chart);
        var plots = string.Concat(PlotlyFigure.Of(chart, legend).Select(Plot));
        var keys = legend.Entries.Select(entry => $"""<li><i class="{entry.Symbol}" style="color:{entry.Colour}"></i>{Markup(entry.Name)}</li>""");

        // The caption and the axis already name a lone series.
        var keyList = legend.Entries.Count > 1 || chart is HeatMap ? $"""<ul class="legend">{string.Concat(keys)}</ul>""" : "";
        return keyList + (chart is SmallMultiples ? $"""<div class="panels">{plots}</div>""" : plots);
    }

    private static string Plot(PlotlyFigure figure) => $"""
        <div>{(figure.Panel is { } title ? $"<h4>{Markup(title)}</h4>" : "")}
        <div class="plot" style="height:{Figures.Label(figure.HeightPx)}px"></div>
        <script type="application/json">{figure.ToJson()}</script>
        </div>

        """;
}
