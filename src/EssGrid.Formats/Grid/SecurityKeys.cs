using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Checking;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>security</c> section of a grid study.</summary>
internal static class SecurityKeys
{
    /// <param name="network">Null where it could not be read.</param>
    public static Shape<SecurityOptions> Of(NetworkInput? network) => Shape.Mapping(keys => (
            Outages: keys.Optional(
                "outages",
                Outages(network?.File),
                null,
                "The branches that may fail: all (the default), or a list of their rows in the network file, from 1."),
            Scale: keys.Optional(
                "rating_scale",
                Shape.In(CommonRanges.NetworkScale),
                1,
                "Multiplies the rating that holds after an outage: rateB, or rateA where that is 0, times network.rating_scale.")))
        .Then((security, key) => network?.File is null ? null! : Options(network, security.Outages, security.Scale, key));

    /// <summary>Null for all.</summary>
    private static Shape<ImmutableArray<int>?> Outages(NetworkFile? network) => Shape.Either(
        Shape.Word("all").Select<ImmutableArray<int>?>(_ => null),
        BranchNumbers.Number.List().Then<ImmutableArray<int>?>((numbers, key) =>
            network is null ? [] : BranchNumbers.Indices(network, numbers.Select((number, index) => (number, key[index]))).Sort()));

    private static SecurityOptions Options(NetworkInput network, ImmutableArray<int>? listed, double scale, StudyKey key)
    {
        var (file, branches) = (network.File, network.File.Network.Branches);
        using var faults = new LimitedFaults(key.Diagnostics, file.Path, "emergency ratings are wrong");
        foreach (var source in file.BranchSources.Where(source => source.EmergencyRatingMw is not >= 0))
        {
            faults.Add(source.Line, Invariant($"Branch {source.Number} has the emergency rating {source.EmergencyRatingMw}. Give it in MVA, or 0 for rateA."));
        }

        var ratingsMw = branches.Zip(file.BranchSources, (branch, source) => source.EmergencyRatingMw > 0 ? source.EmergencyRatingMw : branch.RatingMw ?? 0);
        var options = new SecurityOptions(
            listed ?? [.. Enumerable.Range(0, branches.Length)],
            [.. ratingsMw.Select(mw => double.IsFinite(mw) ? mw * network.RatingScale * scale : 0)]);
        if (GridSize.WhyTooManyOutages(options) is { } excess)
        {
            key.Fault(excess);
        }
        else if (!options.RatingsMw.Any(mw => mw > 0))
        {
            key.Warn("has no effect, since no branch has a rating. Give them rateA or rateB.");
        }

        WarnOfSplits(options, file, key["outages"]);
        return options;
    }

    private static void WarnOfSplits(SecurityOptions options, NetworkFile file, StudyKey key)
    {
        var splits = OutageFactors.Splitting(file.Network);
        string Name(int index)
        {
            var (branch, buses) = (file.Network.Branches[index], file.Network.Buses);
            return Invariant($"{file.BranchSources[index].Number} (bus {buses[branch.From].Number} to {buses[branch.To].Number})");
        }

        const int MostNamed = 5;
        if (options.Outages.Where(branch => splits[branch]).ToList() is [_, ..] leftOut)
        {
            var more = leftOut.Count > MostNamed ? Invariant($" and {leftOut.Count - MostNamed:N0} more, which result.json lists") : "";
            var named = string.Join(", ", leftOut.Take(MostNamed).Select(Name));
            key.Warn(leftOut.Count == 1
                ? $"leaves out branch {named}, whose outage would split the network."
                : $"leaves out the branches whose outage would split the network: {named}{more}.");
        }
    }
}
