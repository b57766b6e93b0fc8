using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The capacities that a plan may have in service: a unit for each site and design, numbered site by site, each sized in MW.
/// Where sites are chosen, the room of each follows.
/// </summary>
/// <remarks>
/// A technology whose energy is sized apart from its power is a battery for each whole duration in its range, where that loses nothing.
/// With hourly steps a battery's schedules are a network flow whose only fractional capacity is its duration, so one of k + f hours
/// can do exactly what a (1 − f, f) mix of k and k + 1 hours can, at the same cost. That fails where it leaks, or holds reserve behind
/// one converter. Then each stage's purchase is one battery, which two designs size together: the shortest and the longest.
/// </remarks>
internal sealed class StorageFleet
{
    private readonly Tally[][] _levels;

    /// <param name="stages">How many years have one.</param>
    /// <param name="inWholeHours">False to size every such battery by two designs, which makes fewer columns and weaker cuts.</param>
    public StorageFleet(GridProblem problem, int stages, bool inWholeHours)
    {
        Sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage);
        var isFlow = inWholeHours && !(problem.Storage.HoldsReserve && problem.Storage.Buses is not null);
        List<Design> designs = [];
        List<Build> builds = [];
        foreach (var (index, technology) in problem.Storage.Technologies.Index())
        {
            foreach (var parts in DesignsOfEachBuild(technology, index, stages, isFlow && technology.SelfDischargePerDay == 0))
            {
                builds.Add(new(index, [.. Enumerable.Range(designs.Count, parts.Length)]));
                designs.AddRange(parts);
            }
        }

        Designs = [.. designs];
        Builds = [.. builds];
        Units = Sites.Length * Designs.Length;
        Capacities = Units + (problem.Storage is { SiteRules: not null, SiteLimitMw: > 0 } ? Sites.Length : 0);
        _levels = [.. problem.Storage.Technologies.Select(each => problem.Scenarios.HasLongPeriods ? new[] { Tally.StoredIn(each.Name) } : [])];
    }

    public ImmutableArray<StorageSite> Sites { get; }

    /// <summary>By technology, then by rising duration.</summary>
    public ImmutableArray<Design> Designs { get; }

    /// <summary>The batteries that each site may have.</summary>
    public ImmutableArray<Build> Builds { get; }

    public int Units { get; }

    public int Capacities { get; }

    /// <summary>What a technology's levels count toward. Only over long periods are they told apart.</summary>
    public Tally[] LevelsOf(int technology) => _levels[technology];

    public int Unit(int site, int design) => (site * Designs.Length) + design;

    /// <summary>Null where sites are not chosen.</summary>
    public int? RoomOf(int site) => Capacities > Units ? Units + site : null;

    public int SiteOf(int unit) => unit / Designs.Length;

    public Design DesignOf(int unit) => Designs[unit % Designs.Length];

    private static IEnumerable<Design[]> DesignsOfEachBuild(Technology technology, int index, int stages, bool inWholeHours)
    {
        var shortest = technology.DurationHours;
        var longest = technology.LongestDurationHours ?? shortest;
        if (longest > shortest && !inWholeHours)
        {
            return Enumerable.Range(0, stages).Select(stage => new Design[] { new(index, shortest, stage), new(index, longest, stage) });
        }

        List<Design[]> builds = [];
        for (var hours = shortest; hours < longest; hours = Math.Floor(hours) + 1)
        {
            builds.Add([new(index, hours)]);
        }

        return [.. builds, [new(index, longest)]];
    }
}

/// <param name="Stage">How many stages lie before the one that may buy it; null where any may.</param>
internal readonly record struct Design(int Technology, double DurationHours, int? Stage = null);

/// <summary>A battery that is operated as one, and the designs whose MW add up to it.</summary>
internal sealed record Build(int Technology, ImmutableArray<int> Designs);
