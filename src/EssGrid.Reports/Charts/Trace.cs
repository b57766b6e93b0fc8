namespace EssGrid.Reports.Charts;

/// <summary>One set of points of an <see cref="XyChart"/>. Traces of one name share a colour and a legend entry. NaN leaves a gap.</summary>
internal abstract record Trace(string Name, IEnumerable<double> X, IEnumerable<double> Y)
{
    /// <summary>Null takes the next of the palette.</summary>
    public Colour? Colour { get; init; }
}

internal sealed record Line(string Name, IEnumerable<double> X, IEnumerable<double> Y) : Trace(Name, X, Y)
{
    public Stroke Stroke { get; init; }

    /// <summary>Holds each value until the next x. Give one more x than values, and the last value is held too.</summary>
    public bool Steps { get; init; }

    /// <summary>Puts a dot on each point.</summary>
    public bool Dots { get; init; }
}

/// <summary>The shaded span from <paramref name="Low"/> up to <paramref name="Y"/>.</summary>
internal sealed record Band(string Name, IEnumerable<double> X, IEnumerable<double> Low, IEnumerable<double> Y) : Trace(Name, X, Y);

/// <summary>Upright bars. Those of one chart stack: positive ones upward, negative ones downward.</summary>
internal sealed record Columns(string Name, IEnumerable<double> X, IEnumerable<double> Y) : Trace(Name, X, Y);

internal sealed record Points(string Name, IEnumerable<double> X, IEnumerable<double> Y) : Trace(Name, X, Y);

/// <summary>The one point that matters, such as the best size.</summary>
internal sealed record MarkedPoint(string Name, double AtX, double AtY) : Trace(Name, [AtX], [AtY]);

/// <summary>A dashed line across the chart, such as a limit.</summary>
internal sealed record Level(string Name, double AtY) : Trace(Name, [], [AtY]);

internal enum Stroke
{
    Solid,
    Dashed,

    /// <summary>For one of many, such as a sample path.</summary>
    Faint,
}

/// <summary>In the order in which they are handed out.</summary>
internal enum Colour
{
    Blue,
    Orange,
    Green,
    Purple,
    Yellow,
    Sky,
    Red,
    Grey,
    Black,
}
