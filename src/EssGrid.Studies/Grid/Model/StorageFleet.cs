namespace EssGrid.Studies.Grid.Model;

/// <summary>
/// The candidate batteries: a unit for each site and design, numbered site by site, each sized in MW.
/// A technology whose energy is sized apart from its power is a design for each whole duration in its range. That loses nothing:
/// with hourly steps a battery's schedules are a network flow whose only fractional capacity is its duration, so a battery of
/// k + f hours can do exactly what a (1 − f, f) mix of k and k + 1 hours can, at the same cost.
/// </summary>
internal sealed class StorageFleet
{
    public StorageFleet(GridProblem problem)
    {
        Sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage);
        Designs = [.. problem.Storage.Technologies.SelectMany(DesignsOf)];
        Units = Sites.Length * Designs.Length;
    }

    public ImmutableArray<StorageSite> Sites { get; }

    /// <summary>By technology, then by rising duration.</summary>
    public ImmutableArray<Design> Designs { get; }

    public int Units { get; }

    public int Unit(int site, int design) => (site * Designs.Length) + design;

    public int SiteOf(int unit) => unit / Designs.Length;

    public Design DesignOf(int unit) => Designs[unit % Designs.Length];

    private static IEnumerable<Design> DesignsOf(Technology technology, int index)
    {
        var longest = technology.LongestDurationHours ?? technology.DurationHours;
        for (var hours = technology.DurationHours; hours < longest; hours = Math.Floor(hours) + 1)
        {
            yield return new(index, hours);
        }

        yield return new(index, longest);
    }
}

internal readonly record struct Design(int Technology, double DurationHours);
