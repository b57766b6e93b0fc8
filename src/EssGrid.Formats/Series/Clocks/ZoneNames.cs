using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using NodaTime;

namespace EssGrid.Formats.Series;

/// <summary>Finds the clock that a text names: <c>Europe/Berlin</c>, <c>UTC+1</c>, <c>CET/CEST</c> or <c>Pacific Time</c>.</summary>
internal static partial class ZoneNames
{
    /// <summary>A zone that stands for each region, its names for standard time, and its names that include summer time.</summary>
    private static readonly (string Zone, string Standard, string Prevailing)[] Regions =
    [
        ("Europe/Brussels", "MEZ", "CET CEST MESZ"),
        ("Europe/Athens", "OEZ", "EET EEST OESZ"),
        ("Europe/Lisbon", "", "WET WEST"),
        ("Europe/London", "", "BST"),
        ("America/New_York", "EST", "EDT EPT ET"),
        ("America/Chicago", "CST", "CDT CPT CT"),
        ("America/Denver", "MST", "MDT MPT MT"),
        ("America/Los_Angeles", "PST", "PDT PPT PT"),
        ("America/Anchorage", "AKST", "AKDT"),
        ("Pacific/Honolulu", "HST", ""),
        ("Australia/Sydney", "AEST", "AEDT AET"),
        ("Australia/Adelaide", "ACST", "ACDT"),
        ("Australia/Perth", "AWST", ""),
        ("Pacific/Auckland", "NZST", "NZDT NZT"),
        ("Asia/Tokyo", "JST", ""),
        ("Asia/Seoul", "KST", ""),
        ("Africa/Johannesburg", "SAST", ""),
    ];

    private static readonly Instant[] Seasons = [Instant.FromUtc(2025, 1, 1, 0, 0), Instant.FromUtc(2025, 7, 1, 0, 0)];

    /// <summary>The zone that the user gives under a key; null where it is left out.</summary>
    public static DateTimeZone? Given(string? name, string key, SeriesSource source, Place place) =>
        name is null ? null : Iana(name) ?? throw new BadInputException(
            place, $"{source.Setting(key)} is {Wording.Quote(name)}. Give an IANA zone, such as Europe/Berlin, America/Chicago or UTC.");

    /// <param name="items">The stamps that the text is about. They show whether a name such as EST is meant to include summer time.</param>
    /// <param name="site">The site's zone, whose own short names come first: CST is not the same in Shanghai as in Chicago.</param>
    public static Clock? In(string text, Sample[] items, DateTimeZone? site)
    {
        if (IanaName().Matches(text).Select(name => Iana(name.Value)).FirstOrDefault(zone => zone is not null) is { } named)
        {
            return Clock.Of(named);
        }

        text = InWords().Replace(text.Replace('_', ' '), name => $"{name.Groups[1].Value}{name.Groups[2].Value}T".ToUpperInvariant());
        var words = ShortName().Matches(text).Select(word => word.Value.ToUpperInvariant()).Distinct().ToList();
        bool IsIn(string names) => names.Split(' ').Any(words.Contains);
        var region = Regions.FirstOrDefault(each => IsIn(each.Standard) || IsIn(each.Prevailing));
        var isSites = site is not null && Seasons.Any(season => site.GetZoneInterval(season).Name is var name and not ("UTC" or "GMT")
            && words.Contains(name));
        var zone = isSites ? site : region.Zone is null ? null : DateTimeZoneProviders.Tzdb[region.Zone];
        if (zone is null)
        {
            return FromUtc().Match(text) is { Success: true } utc ? Clock.Fixed(MinutesOf(utc)) : null;
        }

        var prevailing = Clock.Of(zone);
        var hasSummerTime = ShowsSummerTime(items, prevailing) ?? (region.Zone is null || IsIn(region.Prevailing));
        return hasSummerTime || words.Count(word => $"{region.Standard} {region.Prevailing}".Split(' ').Contains(word)) > 1
            ? prevailing
            : Clock.Fixed(Seasons.Min(season => zone.GetUtcOffset(season).Seconds) / 60);
    }

    /// <summary>A number of hours from UTC, as weather files give their zone.</summary>
    public static Clock? OfHours(string text) =>
        NumberText.TryParse(text.Replace(',', '.'), DecimalMark.Point, out var hours) && hours is >= -12 and <= 14
            ? Clock.Fixed((int)Math.Round(60 * hours))
            : null;

    private static DateTimeZone? Iana(string name) => DateTimeZoneProviders.Tzdb.Ids
        .Where(id => id.Equals(name.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase))
        .Select(id => DateTimeZoneProviders.Tzdb[id])
        .FirstOrDefault();

    private static int MinutesOf(Match utc)
    {
        int Number(string group) => utc.Groups[group].Success ? int.Parse(utc.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return (utc.Groups["sign"].Value is "-" or "−" ? -1 : 1) * ((60 * Number("hours")) + Number("minutes"));
    }

    /// <summary>Whether the stamps skip or repeat an hour in a night when a clock changes; null if they cover no such night.</summary>
    private static bool? ShowsSummerTime(Sample[] items, Clock clock)
    {
        var minutes = items.Where(item => !double.IsNaN(item.Value)).Select(item => item.Minute)
            .Where(minute => clock.OffsetsAround(minute) is var (before, after) && before != after).Order().ToList();
        var gaps = minutes.Zip(minutes.Skip(1), (one, next) => next - one).Where(gap => gap <= 120).ToList();
        return gaps.Count < 3 ? null : gaps.Any(gap => gap is 0 or > 60);
    }

    [GeneratedRegex(@"\b[A-Za-z]{2,}(?:/[A-Za-z_-]+)+")]
    private static partial Regex IanaName();

    [GeneratedRegex(
        @"\b(?=eastern|central|mountain|pacific)(\w)\w+ (?:(?=standard|daylight|prevailing)(\w)\w+ )?time\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InWords();

    /// <summary>Not every short word is a zone: <c>et</c> is French, <c>ct</c> is cents, and <c>est.</c> an estimate.</summary>
    [GeneratedRegex(@"\b(?:[A-Z]T|[A-Za-z]{2,3}[TtZz])\b(?<!st(?=\.))")]
    private static partial Regex ShortName();

    [GeneratedRegex(
        @"\b(?:utc|gmt)(?:\s*(?<sign>[-+−])\s*(?<hours>1[0-4]|0?[0-9])(?::?(?<minutes>[0-5][0-9]))?)?\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FromUtc();
}
