using EssGrid.Formats.Input;

namespace EssGrid.Formats.Grid;

/// <summary>The names of the series in a study's paths, and what each may hold.</summary>
internal static class Profiles
{
    public const string Load = "load";
    public const string Wind = "wind";
    public const string Solar = "solar";

    /// <summary>Load may grow past the network file's, but a value above this is in MW or in percent.</summary>
    private const double HighestLoad = 10;

    public static int IndexOf(IEnumerable<string> series, string name) => series.ToList().FindIndex(each => HeaderName.Same(each, name));

    public static double Highest(string series) => series == Load ? HighestLoad : 1;

    public static string Range(string series) => series == Load
        ? FormattableString.Invariant($"Load is a multiple of the network's own, from 0 to {HighestLoad}.")
        : "Availability is a share of capacity, from 0 to 1.";

    /// <summary>Reports, at the first farm that follows it, each profile that the paths lack.</summary>
    /// <param name="fix">Where the user can add the series.</param>
    public static void Require(ImmutableArray<FarmRow> farms, IReadOnlyList<string> series, string fix, Diagnostics diagnostics)
    {
        foreach (var row in farms.DistinctBy(row => HeaderName.Key(row.Profile)).Where(row => IndexOf(series, row.Profile) < 0))
        {
            diagnostics.Fault(
                row.Place,
                $"{HeaderName.Quote(row.Farm.Name)} follows the profile {HeaderName.Quote(row.Profile)}, "
                + $"and the paths have only {HeaderName.List(series)}. Name one of those as its profile, or {fix}.");
        }
    }
}
