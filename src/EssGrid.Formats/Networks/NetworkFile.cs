using EssGrid.Core.Networks;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Networks;

/// <summary>A network, and where it came from.</summary>
/// <param name="IsolatedBuses">The numbers of the buses that the file marks as isolated, and that <paramref name="Network"/> leaves out.</param>
public sealed record NetworkFile(Network Network, string Path, ImmutableArray<int> IsolatedBuses)
{
    /// <summary>One for each of the network's branches.</summary>
    internal ImmutableArray<BranchSource> BranchSources { get; init; } = [];

    /// <summary>How many branches the file lists, in service or not.</summary>
    internal int BranchRows { get; init; }

    /// <summary>One for each of the network's generators.</summary>
    internal ImmutableArray<GeneratorSource> GeneratorSources { get; init; } = [];

    /// <summary>Reports what stands in the way of a DC flow, or makes one pointless.</summary>
    internal void CheckForDcFlow(Diagnostics diagnostics)
    {
        var faults = new NetworkFaults(Path, diagnostics);
        foreach (var (branch, source) in Network.Branches.Zip(BranchSources).Where(pair => pair.First is { ReactancePu: 0, ShiftDegrees: not 0 }))
        {
            var (from, to) = (Network.Buses[branch.From].Number, Network.Buses[branch.To].Number);
            faults.Add(
                source.Line,
                $"Branch {from}-{to} has a phase shift and no reactance, so its buses cannot be joined. Give it one, such as 0.0001.");
        }

        WarnIfUnrated(diagnostics);
    }

    internal void WarnIfUnrated(Diagnostics diagnostics)
    {
        if (Network.Branches.Length > 0 && Network.Branches.All(branch => branch.RatingMw is null))
        {
            diagnostics.Warn(
                new(Path),
                "No line has a rating, so in a grid study nothing is congested and one storage site is as good as another. " +
                "Give the lines ratings (rateA in MATPOWER).");
        }
    }
}

/// <summary>What a file says of a branch, beyond its figures.</summary>
/// <param name="Number">Its row among the file's branches, from 1.</param>
/// <param name="EmergencyRatingMw">As the file has it, with 0 for none. It is checked only where it is used.</param>
internal sealed record BranchSource(int Line, int Number, double EmergencyRatingMw);

/// <summary>What a file says of a generator, beyond its figures.</summary>
/// <param name="Fuel">In lower case; null where the file names none.</param>
internal sealed record GeneratorSource(int Line, string? Fuel = null);

/// <summary>What a network is read for. Only what would spoil that use is a fault.</summary>
[Flags]
public enum NetworkNeeds
{
    None = 0,

    /// <summary>DC lines are read, and a network with no ratings gets a warning.</summary>
    DcFlow = 1,

    /// <summary>The file's generators will be dispatched: read their costs, which must be convex, and check their limits.</summary>
    Costs = 2,
}
