using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>Finds the unit in a header, however it is spaced or spelt out.</summary>
internal static partial class UnitText
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The unit's name as a study writes it, in lower case. Null where the header states none, or several.</summary>
    public static string? In(string header)
    {
        // "Output of the 20 MW plant (kW)" is in kW.
        header = FullWidth.ToAscii(header);
        var bracketed = Bracketed().Matches(header).Select(match => Mentioned(match.Groups[1].Value, inBrackets: true)).OfType<string>();
        return bracketed.Distinct().ToList() is [var only] ? only : Mentioned(header, inBrackets: false);
    }

    private static string? Mentioned(string text, bool inBrackets)
    {
        text = InSymbols(text);
        if (Price().Match(text) is { Success: true } price)
        {
            return $"{(price.Groups["cents"].Success ? "cents_" : "")}per_{price.Groups["unit"].Value.ToLowerInvariant()}";
        }

        if (PerArea().Match(text) is { Success: true } perArea)
        {
            return $"{perArea.Groups[1].Value.ToLowerInvariant()}/m2";
        }

        if (Temperature().Match(text) is { Success: true } degrees && (inBrackets || degrees.Length > 1))
        {
            return degrees.Groups[1].Value.ToLowerInvariant();
        }

        var names = Plain().Matches(text).Select(match => match.Value).Where(name => inBrackets || name != "w");
        return names.Select(name => name.ToLowerInvariant()).Distinct().ToList() is [var only] && !Multiple().IsMatch(text) ? only : null;
    }

    /// <summary><c>K Wh</c>, <c>kW-h</c> and <c>kilowatt hours</c> are all <c>kWh</c>, and <c>MWh/h</c> is <c>MW</c>.</summary>
    private static string InSymbols(string text)
    {
        text = text.Replace('_', ' ').Replace("m per s", "m/s", StringComparison.OrdinalIgnoreCase).Replace("℃", "°C").Trim();
        text = Watts().Replace(text, watts =>
        {
            var isEnergy = watts.Groups["hours"].Success && !watts.Groups["hourly"].Success;
            var letter = watts.Groups["watt"].Length == 1 ? watts.Groups["watt"].Value : "W";
            return $"{watts.Groups["prefix"].Value}{letter}{(isEnergy ? "h" : "")}";
        });
        return DegreesInWords().Replace(text, "°$1");
    }

    [GeneratedRegex(
        @"\b(?:(?:(?<prefix>k)(?:ilo)?|(?<prefix>M)(?:ega)?|(?<prefix>G)(?:iga)?)[\s.-]*)?(?<watt>watts?|W)"
            + @"(?<hours>[\s.·⋅*-]*(?:hours?|hrs?|h)(?<hourly>\s*/\s*h)?)?\b",
        AnyCase)]
    private static partial Regex Watts();

    [GeneratedRegex(@"(?:\bdeg(?:rees?)?\s*|°\s*|\b)(?=celsius|fahrenheit|kelvin)(\w)\w+", AnyCase)]
    private static partial Regex DegreesInWords();

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"(?:(?<cents>¢|\b(?:c|ct|cents?|p|pence|rp|öre|øre)\b\.?|c€)\s*)?(?<!Wh?\s*)(?:/|\bper\b)\s*(?<unit>[kM]Wh)\b"
            + @"|(?:(?<cents>\b(?:ct|cents?|pence))|\b(?:price|eur|usd|gbp))\s+(?<unit>[kM]Wh)\b",
        AnyCase)]
    private static partial Regex Price();

    [GeneratedRegex(@"\b([kM]?Wh?)\s*(?:/|per| )\s*m(?:\^?-?2|²)", AnyCase)]
    private static partial Regex PerArea();

    [GeneratedRegex(@"(?:^|°\s*|\bdeg\s*)([CFK])$", AnyCase)]
    private static partial Regex Temperature();

    /// <summary>People write <c>kW/h</c> for both kW and kWh, so it states neither.</summary>
    [GeneratedRegex(@"(?<!\d\s|/\s*(?:rated\s*)?)\b(?:[kMG]?Wh?(?!\s*/\s*h\b)|m/s|km/h|mph|knots)\b", AnyCase)]
    private static partial Regex Plain();

    [GeneratedRegex(@"\b(?:thousands?|millions?|tsd|mio)\b|[x×*]\s*1[.,]?000\b", AnyCase)]
    private static partial Regex Multiple();
}
