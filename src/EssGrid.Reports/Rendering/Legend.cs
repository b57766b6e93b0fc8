using EssGrid.Reports.Charts;

namespace EssGrid.Reports.Rendering;

/// <summary>Gives each name in a chart its colour. The page draws the legend itself, since plotly's does not wrap well on a phone.</summary>
internal sealed class Legend
{
    /// <summary>In the order of <see cref="Colour"/>. After Okabe and Ito's palette, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Palette =
        ["#1b6ca8", "#e07b26", "#1a9272", "#9a62a8", "#e3b02b", "#62b4e0", "#c23b3b", "#8a949e", "#1c2733"];

    private readonly List<LegendEntry> _entries = [];

    public Legend(Chart chart)
    {
        Key[] keys = chart switch
        {
            XyChart xy => [.. xy.Traces.Select(KeyOf)],
            SmallMultiples multiples => [.. multiples.Panels.SelectMany(panel => panel.Traces).Select(KeyOf)],
            BarChart bars => [.. bars.Series.Select(series => new Key(series.Name, series.Colour, "block"))],
            HeatMap map => [.. map.Marks.Select(KeyOf)],
            _ => [],
        };
        var all = Enum.GetValues<Colour>();
        var free = all.Where(colour => keys.All(key => key.Colour != colour)).DefaultIfEmpty().ToArray();
        var taken = 0;
        foreach (var (name, colour, symbol) in keys.DistinctBy(key => key.Name))
        {
            _entries.Add(new(name, Palette[(int)(colour ?? free[taken++ % free.Length])], symbol));
        }
    }

    public IReadOnlyList<LegendEntry> Entries => _entries;

    public string ColourOf(string name) => _entries.First(entry => entry.Name == name).Colour;

    private static Key KeyOf(Trace trace) => trace switch
    {
        Line { Stroke: Stroke.Dashed } => new(trace.Name, trace.Colour, "dashed"),
        Line { Stroke: Stroke.Faint } => new(trace.Name, trace.Colour, "faint"),
        Line => new(trace.Name, trace.Colour, "line"),
        Band => new(trace.Name, trace.Colour, "band"),
        Points => new(trace.Name, trace.Colour, "dot"),
        MarkedPoint => new(trace.Name, trace.Colour ?? Colour.Red, "mark"),
        Level => new(trace.Name, trace.Colour ?? Colour.Black, "dashed"),
        _ => new(trace.Name, trace.Colour, "block"),
    };

    private sealed record Key(string Name, Colour? Colour, string Symbol);
}

/// <param name="Symbol">A class of the style sheet.</param>
internal sealed record LegendEntry(string Name, string Colour, string Symbol);
