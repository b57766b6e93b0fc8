using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using NodaTime;

namespace EssGrid.Formats.Series;

/// <summary>What a file says of its clock, other than by an offset in each stamp.</summary>
/// <param name="Stamps">The clock in which the stamps are written.</param>
/// <param name="Local">The clock of the place, where the stamps are on another.</param>
internal sealed partial record StatedClock(Clock Stamps, Clock? Local = null)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Looks in the headers of the stamps, in the stamps, in a column of zones, and then in the titles.</summary>
    /// <param name="stampColumns">The columns from which the dates and times were read.</param>
    public static StatedClock? Of(Table table, int[] stampColumns, Sample[] items, DateTimeZone? site)
    {
        var zoneColumns = Enumerable.Range(0, table.Headers.Length).Where(column => ZoneLabel().IsMatch(table.Headers[column]));
        IEnumerable<string> Texts()
        {
            yield return string.Join(' ', stampColumns.Select(column => Spaced(table.Headers[column])));
            yield return string.Join(' ', stampColumns.Concat(zoneColumns).SelectMany(column => StampColumns.Sample(table, column)));
        }

        if (Texts().Select(text => ZoneNames.In(text, items, site)).FirstOrDefault(clock => clock is not null) is { } named)
        {
            return new(named);
        }

        if (stampColumns.Any(column => table.Headers[column].Contains("local", StringComparison.OrdinalIgnoreCase)))
        {
            // What a title says of the time is then about another column.
            return null;
        }

        var titles = table.Titles.ToList();
        Clock? Under(Regex label, Func<string, Clock?> read) =>
            Values(titles, label).Select(read).FirstOrDefault(clock => clock is not null);
        Clock? Named(string text) => ZoneNames.OfHours(text) ?? ZoneNames.In(text, items, site);
        var stamps = Under(OffsetSecondsLabel(), OfSeconds) ?? Under(ZoneLabel(), Named)
            ?? Under(TimesAreIn(), text => ZoneNames.In(text.Split(',')[0], items, site));
        return stamps is null ? null : new(stamps, Under(LocalZoneLabel(), Named));
    }

    /// <summary>Where a label's value may be: after it in its cell, then below it in a row of labels, or else in the next cell.</summary>
    private static IEnumerable<string> Values(List<string[]> titles, Regex label) =>
        from row in titles.Index()
        from cell in row.Item.Index()
        let match = label.Match(cell.Item)
        where match.Success
        let rest = cell.Item[(match.Index + match.Length)..].Trim(' ', ':', '=')
        select rest.Length > 0 ? rest
            : row.Item.Length > 2 && titles.ElementAtOrDefault(row.Index + 1)?.ElementAtOrDefault(cell.Index) is { } below ? below
            : row.Item.ElementAtOrDefault(cell.Index + 1) ?? "";

    private static Clock? OfSeconds(string text) =>
        NumberText.TryParse(text, DecimalMark.Point, out var seconds) && Math.Abs(seconds) <= 14 * 3600
            ? Clock.Fixed((int)seconds / 60)
            : null;

    /// <summary><c>HourUTC</c> is two words.</summary>
    private static string Spaced(string header) => Hump().Replace(header, " ");

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Hump();

    [GeneratedRegex(@"^\W*(?:time[ _-]?zone|tz|zeitzone|tijdzone|fuseau horaire|zona horaria)\b", AnyCase)]
    private static partial Regex ZoneLabel();

    [GeneratedRegex(@"^local time[ _-]?zone\b", AnyCase)]
    private static partial Regex LocalZoneLabel();

    [GeneratedRegex("^utc_offset_seconds$", AnyCase)]
    private static partial Regex OffsetSecondsLabel();

    [GeneratedRegex(@"\b(?:(?<!local )times?|time ?stamps|hours|dates \(month/day/year\):.*) (?:are )?(?:given |shown )?in\b", AnyCase)]
    private static partial Regex TimesAreIn();
}
