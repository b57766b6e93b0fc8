using System.Globalization;

namespace EssGrid.Studies.Checking;

/// <summary>What a number may be. A study file's reader and a silo's check of a package hold it to the same one.</summary>
internal sealed record Interval
{
    /// <summary>No quantity of a study comes near this, and solvers take larger ones for infinity.</summary>
    public const double LargestInput = 1e15;

    public static Interval Any { get; } = new();

    public static Interval Positive { get; } = Any.Above(0);

    public static Interval NonNegative { get; } = Any.AtLeast(0);

    public static Interval Fraction { get; } = NonNegative.AtMost(1);

    public static Interval Efficiency { get; } = Positive.AtMost(1);

    public Bound? Low { get; private init; }

    public Bound? High { get; private init; }

    /// <summary>The largest size, either way, whatever the bounds.</summary>
    public double Largest { get; private init; } = LargestInput;

    /// <summary>As in "a number above 0".</summary>
    public string Expected => (Low, High) switch
    {
        (null, null) => "a number",
        ({ IsOpen: false }, { IsOpen: false }) => $"a number from {Text(Low.Value)} to {Text(High.Value)}",
        _ => "a number " + string.Join(
            " and ", new[] { Low?.Words("above", "no less than"), High?.Words("below", "no more than") }.OfType<string>()),
    };

    public static string Text(double value) => value.ToString("G12", CultureInfo.InvariantCulture).ToLowerInvariant();

    public static Interval From(double lowest, double highest) => Any.AtLeast(lowest).AtMost(highest);

    public Interval AtLeast(double value) => this with { Low = new(value, IsOpen: false) };

    public Interval Above(double value) => this with { Low = new(value, IsOpen: true) };

    public Interval AtMost(double value) => this with { High = new(value, IsOpen: false) };

    public Interval Below(double value) => this with { High = new(value, IsOpen: true) };

    /// <summary>For a number that a reader works out: it may be a product of two inputs, and pass its upper bound by rounding.</summary>
    public Interval Computed() => this with
    {
        High = High is null ? null : High with { Value = High.Value + (1e-13 * Math.Abs(High.Value)) },
        Low = Low is not { Value: < 0 } ? Low : Low with { Value = Low.Value * (1 + 1e-13) },
        Largest = LargestInput * LargestInput,
    };

    public bool Allows(double value) =>
        Math.Abs(value) <= Largest
        && (Low is null || (Low.IsOpen ? value > Low.Value : value >= Low.Value))
        && (High is null || (High.IsOpen ? value < High.Value : value <= High.Value));

    /// <param name="IsOpen">Whether the value itself is left out.</param>
    internal sealed record Bound(double Value, bool IsOpen)
    {
        public string Words(string open, string closed) => $"{(IsOpen ? open : closed)} {Text(Value)}";
    }
}

/// <summary>What a whole number, or the length of a list, may be. Both ends are included.</summary>
internal readonly record struct WholeRange(int Least, int Most)
{
    public static WholeRange Any { get; } = new(0, int.MaxValue);

    public static WholeRange Some { get; } = new(1, int.MaxValue);

    public string Expected =>
        Least == Most ? $"{Least}" : Most == int.MaxValue ? $"at least {Least}" : $"from {Least} to {Most}";

    public static WholeRange Exactly(int count) => new(count, count);

    public bool Allows(int value) => value >= Least && value <= Most;
}
