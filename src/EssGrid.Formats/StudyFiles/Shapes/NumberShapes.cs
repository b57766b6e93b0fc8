using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>A finite number in a range.</summary>
internal sealed partial class NumberShape(Interval range) : Shape<double>
{
    public const double Largest = InputLimits.LargestNumber;

    public override string Expected => range.Expected;

    public NumberShape AtLeast(double value) => new(range.AtLeast(value));

    public NumberShape Above(double value) => new(range.Above(value));

    public NumberShape AtMost(double value) => new(range.AtMost(value));

    public NumberShape Below(double value) => new(range.Below(value));

    public bool Allows(double value) => range.Allows(value);

    public override int Fit(Node node) => FitOfNumber(node);

    public override double Read(StudyKey key)
    {
        if (Parse(key.Node) is not { } value)
        {
            return Refuse(key, Hint(key.Node));
        }

        return Allows(value) ? value
            : Math.Abs(value) > Largest ? Refuse(key, $"No number may be larger than {Wording.Number(Largest)}.")
            : range.High?.Value <= 1 && value > 1 && Allows(value / 100)
                ? Refuse(key, $"For {Wording.Number(value)}%, write {Wording.Number(value / 100)}.")
            : Refuse(key);
    }

    public override JsonObject Schema()
    {
        var schema = new JsonObject { ["type"] = "number" };
        if (range.Low is { } low)
        {
            schema[low.IsOpen ? "exclusiveMinimum" : "minimum"] = low.Value;
        }

        if (range.High is { } high)
        {
            schema[high.IsOpen ? "exclusiveMaximum" : "maximum"] = high.Value;
        }

        return schema;
    }

    public override JsonNode? Write(double value) => double.IsFinite(value) ? value : null;

    /// <summary>A mistyped number such as <c>0,85</c> still counts as one, so that it gets a number's advice.</summary>
    internal static int FitOfNumber(Node node) =>
        Parse(node) is not null ? 3 : node is ScalarNode { Text: [>= '0' and <= '9' or '-' or '+' or '.', ..] } ? 1 : 0;

    internal static double? Parse(Node? node) => node is ScalarNode scalar ? Parse(scalar.Text) : null;

    internal static string Hint(Node? node)
    {
        var text = (node as ScalarNode)?.Text.Trim() ?? "";
        var pointed = text.Replace(',', '.');
        return text.EndsWith('%') && Parse(pointed[..^1]) is { } percent ? $"Write a percentage as a fraction: {Wording.Number(percent / 100)}."
            : Thousands().IsMatch(text) ? $"Write {text.Replace(",", "")} or {pointed}, whichever is meant."
            : Parse(pointed) is not null ? $"Write the decimal mark as a point: {pointed}."
            : text.Any(char.IsAsciiDigit) ? "Write digits alone, as in 1200.5 or 1e-4: no unit, sum or thousands separator."
            : "";
    }

    private static double? Parse(string text) =>
        double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}

/// <summary>A whole number in a range, which a double must hold exactly.</summary>
internal sealed class IntegerShape<T>(long min, long max) : Shape<T>
    where T : IBinaryInteger<T>
{
    public override string Expected => string.Create(CultureInfo.InvariantCulture, $"a whole number from {min} to {max}");

    public override int Fit(Node node) => NumberShape.FitOfNumber(node);

    public override T Read(StudyKey key) =>
        NumberShape.Parse(key.Node) is not { } value ? Refuse(key, NumberShape.Hint(key.Node))
        : key.Node is ScalarNode { Text: [.., '.', '0', '0', '0'] } ? Refuse(key, "Write it without a point or a thousands separator.")
        : double.IsInteger(value) && value >= min && value <= max ? T.CreateChecked(value)
        : Refuse(key);

    public override JsonObject Schema() => new() { ["type"] = "integer", ["minimum"] = min, ["maximum"] = max };

    public override JsonNode? Write(T value) => long.CreateChecked(value);
}
