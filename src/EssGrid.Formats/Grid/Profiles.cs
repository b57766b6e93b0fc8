using EssGrid.Formats.Input;

namespace EssGrid.Formats.Grid;

/// <summary>The series that a study's loads and farms follow, and what each may hold.</summary>
/// <param name="NeedsLoad">Whether some load lies in no zone, and so follows the series <c>load</c>.</param>
internal sealed record Profiles(ImmutableArray<FarmRow> Farms, ImmutableArray<Zone> Zones, bool NeedsLoad)
{
    public const string Load = "load";
    public const string Wind = "wind";
    public const string Solar = "solar";

    /// <summary>Load may grow past the network file's, but a value above this is in MW or in percent.</summary>
    private const double HighestLoad = 10;

    /// <summary>The series that something names as its profile.</summary>
    public IEnumerable<string> Named => Zones.Select(zone => zone.Profile).Concat(Farms.Select(farm => farm.Profile));

    public static int IndexOf(IEnumerable<string> series, string name) => series.ToList().FindIndex(each => HeaderName.Same(each, name));

    public bool IsLoad(string series) => series == Load || Zones.Any(zone => HeaderName.Same(zone.Profile, series));

    public double Highest(string series) => IsLoad(series) ? HighestLoad : 1;

    public string Range(string series) => IsLoad(series)
        ? FormattableString.Invariant($"Load is a multiple of the network's own, from 0 to {HighestLoad}.")
        : "Availability is a share of capacity, from 0 to 1.";

    /// <summary>Reports, at the first zone or farm that follows it, each profile that the paths lack.</summary>
    /// <param name="fix">Where the user can add the series.</param>
    public void Require(IReadOnlyList<string> series, string fix, Diagnostics diagnostics)
    {
        var followers = Zones.Select(zone => (Name: "The zone", zone.Profile, zone.Place))
            .Concat(Farms.Select(row => (Name: Wording.Quote(row.Farm.Name), row.Profile, row.Place)));
        foreach (var (name, profile, place) in followers.DistinctBy(each => HeaderName.Key(each.Profile)))
        {
            if (IndexOf(series, profile) < 0)
            {
                diagnostics.Fault(
                    place,
                    $"{name} follows the profile {Wording.Quote(profile)}, "
                    + $"and the paths have only {Wording.List(series)}. Name one of those as its profile, or {fix}.");
            }
        }
    }
}
