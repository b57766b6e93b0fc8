using EssGrid.Reports.Content;

namespace EssGrid.Reports.Charts;

/// <summary>Titled "Title (unit)". Limits and data are in the caller's own unit, however the axis shows them.</summary>
/// <param name="Unit">Empty only where the title is its own unit: an iteration, a year.</param>
internal sealed record Axis(string Title, string Unit)
{
    private string? Currency { get; init; }

    public static Axis PowerKw { get; } = new("Power", "kW");

    public static Axis EnergyKwh { get; } = new("Capacity", "kWh");

    /// <summary>With room above 100%, where a line would be cut in half.</summary>
    public static Axis StateOfCharge { get; } = Percent("State of charge") with { Range = (0, 1.02) };

    public bool Logarithmic { get; init; }

    /// <summary>Whether zero must be in view. Bars always have it.</summary>
    public bool FromZero { get; init; }

    /// <summary>The span in view, where it should not be that of the data.</summary>
    public (double Low, double High)? Range { get; init; }

    public double? TickStep { get; init; }

    /// <summary>Whether the values name things, as years and buses do, and so get whole ticks with no separators.</summary>
    public bool Counts { get; private init; }

    /// <summary>Where the values are days from a midnight, and are shown as dates: its date.</summary>
    public DateOnly? FirstDay { get; private init; }

    /// <summary>What a value is divided by to be shown.</summary>
    public double Divisor { get; private init; } = 1;

    public string Label => Unit.Length == 0 ? Title : $"{Title} ({Unit})";

    /// <summary>Shown in millions or billions where the amounts are that large.</summary>
    /// <param name="per">Such as "a year" or "per kWh".</param>
    public static Axis Money(string title, string currency, string per = "") => new(title, per) { Currency = currency };

    /// <summary>For fractions of one.</summary>
    public static Axis Percent(string title) => new(title, "%") { Divisor = 0.01 };

    /// <summary>For iterations, years, buses and the like.</summary>
    public static Axis Count(string title) => new(title, "") { Counts = true };

    /// <summary>Hours from the start of a day or of a longer period.</summary>
    public static Axis Hours(double span = 24) => new(span == 24 ? "Time of day" : "Time", "h")
    {
        Range = (0, span),
        TickStep = span switch { <= 6 => 1, <= 12 => 3, <= 36 => 6, <= 72 => 12, _ => 24 * Math.Ceiling(span / (24 * 7)) },
    };

    /// <summary>Days from the start of a period, as dates without their year where its first is known.</summary>
    public static Axis Days(DateOnly? first) => first is null ? new("Time", "days") : new("Date", "") { FirstDay = first };

    /// <summary>The hours at which a day's steps begin, and then its end.</summary>
    public static double[] StepEdges(int stepsPerDay) => [.. Enumerable.Range(0, stepsPerDay + 1).Select(step => 24.0 * step / stepsPerDay)];

    /// <summary>This axis with its money in the unit that suits the values.</summary>
    public Axis ScaledFor(IEnumerable<double> values)
    {
        if (Currency is null)
        {
            return this;
        }

        var scale = MoneyScale.For(values, Currency);
        return this with { Currency = null, Divisor = scale.Divisor, Unit = $"{scale.Unit} {Unit}".TrimEnd() };
    }
}
