using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Grid.Checking;

namespace EssGrid.Formats.Grid;

/// <summary>The series that a study's loads and units follow, and what each may hold.</summary>
internal sealed class Profiles
{
    public const string Load = "load";
    public const string Wind = "wind";
    public const string Solar = "solar";

    private readonly ImmutableArray<Use> _uses;

    /// <param name="needsLoad">Whether some load lies in no zone, and so follows the series <c>load</c>.</param>
    public Profiles(ImmutableArray<UnitRow> units, ImmutableArray<Zone> zones, bool needsLoad)
    {
        Zones = zones;
        NeedsLoad = needsLoad;
        _uses = [.. zones.Select(zone => new Use(zone.Profile, SeriesRange.Load, "The zone", zone.Place)), .. units.SelectMany(UsesOf)];
    }

    public ImmutableArray<Zone> Zones { get; }

    public bool NeedsLoad { get; }

    /// <summary>The series that something names as its profile.</summary>
    public IEnumerable<string> Named => _uses.Select(use => use.Profile);

    public static int IndexOf(IEnumerable<string> series, string name) => series.ToList().FindIndex(each => HeaderName.Same(each, name));

    /// <summary>What a series may hold. Where it has several uses, that is the narrowest one's range.</summary>
    public SeriesRange RangeOf(string series) =>
        _uses.Where(use => HeaderName.Same(use.Profile, series)).Select(use => use.Range).MinBy(range => range.Highest)
        ?? (series == Load ? SeriesRange.Load : SeriesRange.Availability);

    /// <summary>The series to read from a table that has these: load, wind and solar where it has them, then the others that are named.</summary>
    /// <param name="fix">Where the user can add a series.</param>
    public ImmutableArray<string> Choose(IReadOnlyList<string> offered, string fix, Diagnostics diagnostics)
    {
        Require(offered, fix, diagnostics);
        string[] wanted = [Load, Wind, Solar, .. Named];
        return [.. wanted.DistinctBy(name => HeaderName.Key(name)).Where(name => name == Load ? NeedsLoad : IndexOf(offered, name) >= 0)];
    }

    /// <summary>Reports, at the first zone or unit that follows it, each profile that the paths lack.</summary>
    /// <param name="fix">Where the user can add the series.</param>
    public void Require(IReadOnlyList<string> series, string fix, Diagnostics diagnostics)
    {
        foreach (var use in _uses.DistinctBy(use => HeaderName.Key(use.Profile)).Where(use => IndexOf(series, use.Profile) < 0))
        {
            diagnostics.Fault(
                use.Place,
                $"{use.Follower} follows the profile {Wording.Quote(use.Profile)}, "
                + $"and the paths have only {Wording.List(series)}. Name one of those as its profile, or {fix}.");
        }
    }

    private static IEnumerable<Use> UsesOf(UnitRow row)
    {
        var name = Wording.Quote(row.Unit.Name);
        if (row.Profile is { } profile)
        {
            yield return new(profile, row.Unit.Options.EnergyMwh > 0 ? SeriesRange.Inflow : SeriesRange.Availability, name, row.Place);
        }

        if (row.CostProfile is { } cost)
        {
            yield return new(cost, SeriesRange.Cost, $"The cost of {name}", row.Place);
        }
    }

    private sealed record Use(string Profile, SeriesRange Range, string Follower, Place Place);
}

/// <summary>What the series of one use may hold.</summary>
/// <param name="Rule">The same, as a sentence.</param>
/// <param name="Base">What a series in other units must be divided by.</param>
internal sealed record SeriesRange(Interval Range, string Rule, string Base)
{
    public static SeriesRange Load { get; } = new(GridRanges.Load, "Load is a multiple of the network's own, from 0 to 10.", "peak");

    public static SeriesRange Availability { get; } =
        new(GridRanges.Availability, "Availability is a share of capacity, from 0 to 1.", "the capacity");

    public static SeriesRange Inflow { get; } =
        new(GridRanges.Inflow, "Inflow is a multiple of the plant's capacity, from 0 to 1,000.", "the capacity");

    public static SeriesRange Cost { get; } =
        new(GridRanges.CostFactor, "A cost profile multiplies cost_per_mwh, by up to a billion either way.", "a price");

    public double Lowest { get; } = Range.Low!.Value;

    public double Highest { get; } = Range.High!.Value;

    /// <summary>Metered values pass a nameplate capacity by a little now and then, and an inverter at rest draws a little.</summary>
    public bool NearlyHolds(double value) => value >= Lowest - 0.05 && value <= 1.05 * Highest;

    public bool Holds(double value) => !(value < Lowest || value > Highest);
}
