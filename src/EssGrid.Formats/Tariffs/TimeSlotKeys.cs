using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Formats.StudyFiles;

namespace EssGrid.Formats.Tariffs;

/// <summary>The keys <c>months</c>, <c>days</c> and <c>hours</c>, which say when a price or a charge applies.</summary>
internal static partial class TimeSlotKeys
{
    private static readonly string[] MonthNames = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];
    private static readonly string[] DayNames = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    private static readonly Shape<int> Months =
        AnyOf(Shape.Either(Shape.Integer(1, 12).Select(month => 1 << (month - 1)), Shape.Text.Then(ReadMonths)));
    private static readonly Shape<int> Days = AnyOf(Shape.Text.Then(ReadDays));
    private static readonly Shape<ImmutableArray<(int From, int To)>> Hours = Shape.Text.Then(ReadHours).OneOrList(max: 48);

    public static When Declare(Keys keys) => new(
        keys.Optional("months", Months, "A month, a range such as jun-sep or 11-3, or a list of them. Default: all."),
        keys.Optional("days", Days, "weekdays, weekends, a day, a range such as mon-sat, or a list of them. Default: all."),
        keys.Optional("hours", Hours, "A span of the clock such as 8-12, 08:30-11:30 or 22-6, or a list of them. Default: all day."));

    private static Shape<int> AnyOf(Shape<int> mask) => mask.OneOrList(max: 12).Select(masks => masks.Aggregate((a, b) => a | b));

    private static int ReadMonths(string text, StudyKey key) =>
        ReadRange(text, MonthNames, numbered: true) ?? Refuse(key, "Write a month as 6 or jun, or a range as jun-sep or 11-3.");

    private static int ReadDays(string text, StudyKey key) => text.ToLowerInvariant() switch
    {
        "weekdays" => TimeSlot.MondayToFriday,
        "weekends" => TimeSlot.Weekend,
        _ => ReadRange(text, DayNames, numbered: false) ?? Refuse(
            key, "Write weekdays, weekends, a day such as sat, or a range such as mon-sat."),
    };

    private static int Refuse(StudyKey key, string fix)
    {
        key.Refuse(fix);
        return 0;
    }

    /// <summary>A bit for each name from the first to the last, both included, going round the end of the list.</summary>
    private static int? ReadRange(string text, string[] names, bool numbered)
    {
        int Find(string word) =>
            numbered && int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= names.Length
                ? number - 1
                : Array.FindIndex(names, name => word.Length >= 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase));

        int[] ends = [.. text.Split(['-', '\u2013'], StringSplitOptions.TrimEntries).Select(Find)];
        return ends.Length > 2 || ends.Contains(-1)
            ? null
            : Enumerable.Range(ends[0], ((ends[^1] - ends[0] + names.Length) % names.Length) + 1).Sum(i => 1 << (i % names.Length));
    }

    private static (int From, int To) ReadHours(string text, StudyKey key)
    {
        var match = ClockSpan().Match(text);
        int Part(int group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (from, to) = ((60 * Part(1)) + Part(2), (60 * Part(3)) + Part(4));
        if (from == to || from >= DaySeries.MinutesPerDay || to > DaySeries.MinutesPerDay)
        {
            key.Refuse("Write a start and an end on the 24-hour clock, joined by a dash: 8-12, 08:30-11:30 or 22-6.");
        }

        return (from, to);
    }

    [GeneratedRegex(@"^\s*([0-9]{1,2})(?::([0-5][0-9]))?\s*[-\u2013]\s*([0-9]{1,2})(?::([0-5][0-9]))?\s*$")]
    private static partial Regex ClockSpan();

    internal sealed record When(int? Months, int? Weekdays, ImmutableArray<(int From, int To)>? Hours)
    {
        /// <summary>A span over midnight is the evening and the morning of each day named.</summary>
        public IEnumerable<TimeSlot> Slots() =>
            (Hours ?? [(0, DaySeries.MinutesPerDay)])
                .SelectMany(span => span.From < span.To ? [span] : ((int From, int To)[])[(span.From, DaySeries.MinutesPerDay), (0, span.To)])
                .Where(span => span.From < span.To)
                .Select(span => new TimeSlot(Months ?? TimeSlot.AllMonths, Weekdays ?? TimeSlot.AllWeek, span.From, span.To));
    }
}
