using System.Globalization;
using System.Text.Json.Nodes;
using EssGrid.Reports.Charts;

namespace EssGrid.Reports.Rendering;

/// <summary>An axis fitted to all the values that it has to show.</summary>
internal sealed class PlotlyAxis
{
    private readonly Axis _axis;
    private readonly double _low;
    private readonly double _high;

    public PlotlyAxis(Axis axis, IEnumerable<double> values)
    {
        var shown = values.Where(value => double.IsFinite(value) && (value > 0 || !axis.Logarithmic)).DefaultIfEmpty(1).ToArray();
        _axis = axis.ScaledFor(shown);
        (_low, _high) = axis.Range ?? (axis is { FromZero: true, Logarithmic: false }
            ? (Math.Min(0, shown.Min()), Math.Max(0, shown.Max()))
            : (shown.Min(), shown.Max()));
    }

    public string Label => _axis.Label;

    public bool SpansZero => _low < 0 && _high > 0;

    /// <summary>The values in the axis's unit, to seven digits, which keeps the page small.</summary>
    public JsonArray Data(IEnumerable<double> values) => [.. values.Select(Datum)];

    public JsonNode? Datum(double value) => !double.IsFinite(value) || (value <= 0 && _axis.Logarithmic) ? null
        : _axis.FirstDay is not null ? Position(value)
        : double.Parse((value / _axis.Divisor).ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <param name="pinned">Whether to fix the span at that of all the values, as panels that share a scale must.</param>
    public JsonObject Layout(bool pinned = false)
    {
        var layout = new JsonObject
        {
            ["title"] = new JsonObject { ["text"] = PlainText.Markup(Label) },
            ["type"] = _axis.Logarithmic ? "log" : "linear",
            ["rangemode"] = _axis.FromZero ? "tozero" : "normal",
            ["zeroline"] = SpansZero,
        };
        if (_axis.Range is not null || (pinned && _high > _low))
        {
            var (low, high) = (Position(_low), Position(_high));
            var room = _axis.Range is null ? 0.05 * (high - low) : 0;
            layout["range"] = new JsonArray(_low == 0 ? low : low - room, high + room);
        }

        if (TickStep() is { } step)
        {
            layout["dtick"] = step;
        }

        if (_axis.FirstDay is not null)
        {
            layout["type"] = "date";
            layout["tickformat"] = _high - _low > 180 ? "%b" : "%-d %b";
            layout["hoverformat"] = _high - _low > 7 ? "%-d %b" : "%-d %b %H:00";
        }
        else if (_axis.Counts)
        {
            layout["tickformat"] = "d";
            layout["hoverformat"] = "d";
        }
        else if (_axis.Logarithmic)
        {
            layout["tickformat"] = ",.6~r";
        }

        return layout;
    }

    /// <summary>Round contour levels, as many below zero as above: plotly spreads its colours over the levels, not over the values.</summary>
    public JsonObject LevelsAboutZero()
    {
        var reach = Math.Max(-_low, _high) / _axis.Divisor;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(reach / 5)));
        var step = decade * (reach / 5 / decade) switch { >= 5 => 5, >= 2 => 2, _ => 1 };
        var end = step * Math.Floor(reach / step);
        return new() { ["start"] = -end, ["end"] = end, ["size"] = step };
    }

    /// <summary>Plotly counts dates in milliseconds from 1970.</summary>
    private double Position(double value) => _axis switch
    {
        { FirstDay: { } first } => Math.Round((first.ToDateTime(default).AddDays(value) - DateTime.UnixEpoch).TotalMilliseconds),
        { Logarithmic: true } => Math.Log10(value / _axis.Divisor),
        _ => value / _axis.Divisor,
    };

    /// <summary>On a logarithmic axis plotly counts a step in decades, and "D2" means ticks at 1, 2 and 5.</summary>
    private JsonNode? TickStep() => _axis switch
    {
        { Logarithmic: true } when _high / _low > 100 => Math.Ceiling(Math.Log10(_high / _low) / 7),
        { Logarithmic: true } when _high / _low > 5 => "D2",
        { TickStep: { } step } => step / _axis.Divisor,
        { Counts: true } when _high - _low <= 8 => 1,
        _ => null,
    };
}
