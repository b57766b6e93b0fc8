using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>Takes one series from the clock of its stamps to the site's. Stamps that state no clock stay as they are.</summary>
internal sealed class ClockMove
{
    private readonly SeriesSource _source;
    private readonly SiteClock _site;
    private readonly string _path;
    private readonly bool _isTypical;
    private readonly bool _hasSomeOffsets;
    private readonly Clock? _given;
    private readonly Clock? _written;

    /// <param name="samples">In the order of their stamps.</param>
    public ClockMove(Samples samples, SeriesSource source, string path)
    {
        Clock? Given(string? name, string key) => ZoneNames.Given(name, key, source, new(path)) is { } zone ? Clock.Of(zone) : null;
        _source = source;
        _site = source.Site ?? new();
        _path = path;
        _isTypical = source.IsTypicalYear || samples.Calendar != SeriesCalendar.Dated;
        _given = Given(source.TimeZone, "time_zone");
        var stampsZone = Given(source.StampsTimeZone, "stamps_time_zone");
        var ofOffsets = OfOffsets(samples.Items, path);
        _hasSomeOffsets = ofOffsets is not null && samples.Items.Any(item => item.UtcOffsetMinutes is null);
        _written = (_hasSomeOffsets ? null : ofOffsets) ?? stampsZone ?? samples.Clock?.Stamps ?? _given;
        Site = _written is null ? null : _site.Offer(_given ?? samples.Clock?.Local ?? _written, isGiven: _given is not null);
        if (stampsZone is not null && !_site.IsGiven)
        {
            throw new BadInputException(
                new(path), $"{source.Setting("stamps_time_zone")} needs {source.Setting("time_zone")}, the site's zone, to convert to.");
        }

        if (!_isTypical)
        {
            _site.NoteDated(DateOnly.FromDayNumber((int)(samples.Items[0].Minute / DaySeries.MinutesPerDay)));
        }
        else if (NeedsMove)
        {
            Site = _site.ForTypicalYear(Site!);
        }
    }

    /// <summary>Null where the series is taken as written.</summary>
    public Clock? Site { get; }

    /// <summary>From which clock to which, once a stamp has been moved.</summary>
    public string? Description { get; private set; }

    private bool NeedsMove => _written is not null && (_written.Name != Site!.Name || _hasSomeOffsets);

    /// <summary>Gives each stamp its offset. Of two equal stamps in the night when the clock goes back, the second is the later.</summary>
    public void AddOffsets(Sample[] items)
    {
        for (var i = 0; NeedsMove && i < items.Length; i++)
        {
            var minute = items[i].Minute;
            var (before, after) = _written!.OffsetsAround(minute);
            var offset = after < before && i > 0 && items[i - 1].Minute == minute ? after
                : after < before && i + 1 < items.Length && items[i + 1].Minute == minute ? before
                : _written.OffsetOf(minute);
            items[i] = items[i] with { UtcOffsetMinutes = items[i].UtcOffsetMinutes ?? (short)offset };
        }
    }

    /// <summary>By how many minutes a stamp moves.</summary>
    public int ShiftOf(Sample item) => NeedsMove && item.UtcOffsetMinutes is { } offset ? Site!.OffsetAt(item.Minute - offset) - offset : 0;

    public void Apply(Sample[] items, int step, Diagnostics diagnostics)
    {
        // A typical year is a loop: the hours that leave at one end come back at the other.
        var first = items[0].Minute - (items[0].Minute % DaySeries.MinutesPerDay);
        var span = items[^1].Minute + step - first;
        var isLoop = _isTypical && (double)span / DaySeries.MinutesPerDay is 1 or 365 or 366;
        foreach (ref var item in items.AsSpan())
        {
            if (ShiftOf(item) is not 0 and var shift)
            {
                item = item with { Minute = isLoop ? first + ((item.Minute + shift - first + span) % span) : item.Minute + shift };
                Description ??= $"from {_written!.Name} to {Site!.Name}";
            }
        }

        if (Doubt() is { } doubt)
        {
            diagnostics.Warn(new(_path), doubt);
        }
    }

    private static Clock? OfOffsets(Sample[] items, string path)
    {
        var instants = items.Where(item => item.UtcOffsetMinutes is not null)
            .Select(item => (item.Minute - item.UtcOffsetMinutes!.Value, (int)item.UtcOffsetMinutes.Value));
        return instants.Any() ? Clock.Through(Path.GetFileName(path), instants) : null;
    }

    private string? Doubt()
    {
        var key = _source.Setting("time_zone");
        if (_site.IsGiven)
        {
            return _given is not null && _given.Name != Site!.Name && Description is not null
                ? $"{key} is {_given.Name} here, and {Site.Name} in an earlier series. A study has one clock, so this one is moved to that."
                : null;
        }

        return Description is not null ? $"The stamps are moved {Description}. If that is not the site's clock, set {key} to its zone."
            : Site?.Name == Clock.Utc.Name ? $"The stamps are in UTC, so days and hours are UTC's. Set {key} to the site's zone, or to UTC."
            : null;
    }
}
