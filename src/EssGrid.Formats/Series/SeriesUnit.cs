using System.Text.RegularExpressions;

namespace EssGrid.Formats.Series;

public enum Dimension
{
    Power,

    /// <summary>Energy in each interval.</summary>
    Energy,
    Price,
    Speed,
    Irradiance,
    Temperature,
}

/// <summary>
/// A unit of a series. Times <paramref name="Factor"/>, plus <paramref name="Zero"/>, gives kW, kWh, per kWh, m/s, W/m² or °C.
/// </summary>
public sealed partial record SeriesUnit(string Name, Dimension Dimension, double Factor, double Zero = 0)
{
    public static ImmutableArray<SeriesUnit> All { get; } =
    [
        new("W", Dimension.Power, 1e-3),
        new("kW", Dimension.Power, 1),
        new("MW", Dimension.Power, 1e3),
        new("GW", Dimension.Power, 1e6),
        new("Wh", Dimension.Energy, 1e-3),
        new("kWh", Dimension.Energy, 1),
        new("MWh", Dimension.Energy, 1e3),
        new("GWh", Dimension.Energy, 1e6),
        new("per_kWh", Dimension.Price, 1),
        new("per_MWh", Dimension.Price, 1e-3),
        new("cents_per_kWh", Dimension.Price, 1e-2),
        new("m/s", Dimension.Speed, 1),
        new("km/h", Dimension.Speed, 1 / 3.6),
        new("mph", Dimension.Speed, 0.44704),
        new("knots", Dimension.Speed, 1852.0 / 3600),
        new("W/m2", Dimension.Irradiance, 1),
        new("kW/m2", Dimension.Irradiance, 1e3),
        new("C", Dimension.Temperature, 1),
        new("F", Dimension.Temperature, 5.0 / 9, -160.0 / 9),
        new("K", Dimension.Temperature, 1, -273.15),
    ];

    public static SeriesUnit? Named(string name) => All.FirstOrDefault(unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The unit that a header states; null where it states none, or several.</summary>
    internal static SeriesUnit? InHeader(string header)
    {
        // "Output of the 20 MW plant (kW)" is in kW.
        var bracketed = Bracketed().Matches(header).Select(match => Mentioned(match.Groups[1].Value, inBrackets: true)).OfType<SeriesUnit>();
        return bracketed.Distinct().ToList() is [var only] ? only : Mentioned(header, inBrackets: false);
    }

    private static SeriesUnit? Mentioned(string text, bool inBrackets)
    {
        text = text.Replace('_', ' ').Replace("m per s", "m/s", StringComparison.Ordinal).Trim();
        if (Price().Match(text) is { Success: true } price)
        {
            var unit = price.Groups["unit"].Value;
            return Named(price.Groups["cents"].Success ? $"cents_per_{unit}" : $"per_{unit}");
        }

        if (PerArea().Match(text) is { Success: true } perArea)
        {
            return Named($"{perArea.Groups[1].Value}/m2");
        }

        if (Temperature().Match(text) is { Success: true } degrees && (inBrackets || degrees.Length > 1))
        {
            return Named(degrees.Groups[1].Value);
        }

        var names = Plain().Matches(text).Select(match => match.Value).Where(name => inBrackets || name != "w");
        return names.Select(Named).Distinct().ToList() is [var only] ? only : null;
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"(?:(?<cents>¢|\b(?:c|ct|cents?|p|pence|rp|öre|øre)\b\.?|c€)\s*)?(?<!Wh?\s*)(?:/|\bper\b)\s*(?<unit>[kM]Wh)\b"
            + @"|(?:(?<cents>\b(?:ct|cents?|pence))|\b(?:price|eur|usd|gbp))\s+(?<unit>[kM]Wh)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Price();

    [GeneratedRegex(@"\b([kM]?Wh?)\s*(?:/|per| )\s*m(?:\^?-?2|²)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerArea();

    [GeneratedRegex(@"(?:^|°\s*|\bdeg\s*)([CFK])$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Temperature();

    [GeneratedRegex(
        @"(?<!\d\s|/\s*(?:rated\s*)?)\b(?:[kMG]?Wh?|m/s|km/h|mph|knots)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Plain();
}
