using EssGrid.Studies.Grid.Equipment;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>How large a grid problem may be as a whole.</summary>
internal static class GridSize
{
    /// <summary>(Sites × durations + alternatives) × stages, where each node of a tree is a stage. Every cut has a number for each.</summary>
    private const int MostCandidates = 200_000;

    /// <summary>Elements of the grid × hours in a path. A path's basis has a few keys for each.</summary>
    private const int MostElementHours = 100_000_000;

    /// <summary>Outages × rated branches. Each pair has a factor.</summary>
    private const long MostOutagePairs = 25_000_000;

    /// <summary>It has about so many times the columns and rows of any other element.</summary>
    private const int ElementsOfCommittedUnit = 4;

    /// <summary>What to say of the problem's storage; null where the problem is not too large, or has no sites.</summary>
    public static string? WhyTooLarge(GridProblem problem)
    {
        var sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage).Length;
        var durations = problem.Storage.Technologies.Sum(Durations);
        var alternatives = Unit.AllOf(problem).Count(unit => unit.Options.MaxAddedMw > 0) + (problem.Upgrades?.Length ?? 0);
        var candidates = ((sites * durations) + alternatives) * (problem.Horizon?.Stages.Length ?? 1);
        if (candidates > MostCandidates)
        {
            return Invariant($"has {candidates:N0} candidates, as sites × durations × stages; ")
                + Invariant($"the limit is {MostCandidates:N0}. Offer fewer.");
        }

        var elements = (sites * durations) + problem.Network.Buses.Length + problem.Network.Branches.Length
            + Unit.AllOf(problem).Sum(unit => unit.Options.IsCommitted ? ElementsOfCommittedUnit : 1);
        var hours = problem.Scenarios.Layout.Hours();
        return sites > 0 && elements * hours > MostElementHours
            ? Invariant($"makes {elements:N0} candidates, buses, branches and generators, over {hours:N0} hours a path; ")
                + Invariant($"the limit of their product is {MostElementHours:N0}. Offer fewer candidates, or shorten the periods.")
            : null;
    }

    /// <summary>What to say of a problem's security; null where it is not too large.</summary>
    public static string? WhyTooManyOutages(SecurityOptions security) =>
        (long)security.Outages.Length * security.RatingsMw.Count(mw => mw > 0) is > MostOutagePairs and var pairs
            ? Invariant($"makes {pairs:N0} pairs of an outage and a rated branch; the limit is {MostOutagePairs:N0}. List the outages that matter.")
            : null;

    /// <summary>Each draw of each path is a scenario, with a warm start that grows with its hours.</summary>
    public static int MostOutageDraws(GridScenarios scenarios) =>
        (int)Math.Max(1, Math.Min(GridRanges.MostPaths, GridRanges.MostDrawnHours / scenarios.Layout.Hours()) / Math.Max(1, scenarios.Paths));

    /// <summary>The two ends of a range of durations, and each whole hour between them.</summary>
    private static double Durations(Technology technology) =>
        technology.LongestDurationHours is { } longest ? Math.Ceiling(longest) - Math.Floor(technology.DurationHours) + 1 : 1;
}
