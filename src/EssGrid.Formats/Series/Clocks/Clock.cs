using EssGrid.Core.Series;
using NodaTime;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>A way of telling the time: a zone, a fixed offset, or the offsets that a file gives.</summary>
/// <param name="name">As a message gives it. Clocks of one name are the same.</param>
/// <param name="offsetAt">Minutes ahead of UTC, at a minute of UTC.</param>
internal sealed class Clock(string name, Func<long, int> offsetAt)
{
    /// <summary>Exports disagree on which hour of the night to repeat or leave out, so a change counts for this long around it.</summary>
    private const int NearMinutes = 180;

    public static long UnixEpochMinute { get; } = DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMinute;

    public static Clock Utc { get; } = Fixed(0);

    public string Name => name;

    /// <summary>The clock is stated to have no summer time, which says little about the clocks of the place.</summary>
    public bool IsFixed { get; private init; }

    public static Clock Fixed(int offset) =>
        new(
            offset == 0 ? "UTC" : Invariant($"UTC{(offset < 0 ? '-' : '+')}{Math.Abs(offset) / 60:00}:{Math.Abs(offset) % 60:00}"),
            _ => offset)
        {
            IsFixed = true,
        };

    public static Clock Of(DateTimeZone zone) =>
        new(zone.Id, minute => zone.GetUtcOffset(Instant.FromUnixTimeSeconds(60 * (minute - UnixEpochMinute))).Seconds / 60);

    /// <summary>The clock that some instants and their offsets show. Before and after them it keeps its nearest offset.</summary>
    public static Clock Through(string file, IEnumerable<(long UtcMinute, int Offset)> instants)
    {
        List<long> changes = [];
        List<int> offsets = [];
        foreach (var (minute, offset) in instants.Order().Where(instant => offsets.Count == 0 || instant.Offset != offsets[^1]))
        {
            changes.Add(minute);
            offsets.Add(offset);
        }

        var name = $"{string.Join('/', offsets.Distinct().Order().Take(4).Select(offset => Fixed(offset).Name))} as in {file}";
        return offsets is [0]
            ? Utc
            : new(name, minute => offsets[changes.BinarySearch(minute) is var found && found >= 0 ? found : Math.Max(~found - 1, 0)]);
    }

    public int OffsetAt(long utcMinute) => offsetAt(utcMinute);

    /// <summary>The offsets some hours before and after a time by this clock. They differ in the night when it changes.</summary>
    public (int Before, int After) OffsetsAround(long minute)
    {
        var utc = minute - OffsetAt(minute);
        return (OffsetAt(utc - NearMinutes), OffsetAt(utc + NearMinutes));
    }

    /// <summary>The offset of a time by this clock. One that is skipped or repeated has the offset from before the change.</summary>
    public int OffsetOf(long minute)
    {
        var (before, after) = OffsetsAround(minute);
        return before == after || OffsetAt(minute - before) == before || OffsetAt(minute - after) != after ? before : after;
    }

    /// <summary>For a typical year: the clock that on each month and day shows what this one does in the year from a first day.</summary>
    public Clock InYearFrom(DateOnly first) => new(name, minute =>
    {
        var (day, time) = Math.DivRem(minute, DaySeries.MinutesPerDay);
        var date = DateOnly.FromDayNumber((int)day);
        date = date.AddYears(first.Year - date.Year);
        return OffsetAt(((long)(date < first ? date.AddYears(1) : date).DayNumber * DaySeries.MinutesPerDay) + time);
    });
}
