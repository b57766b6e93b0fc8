using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Finds the branches that a study names by their rows in the network file, where those out of service count too.</summary>
internal static class BranchNumbers
{
    public static Shape<int> Number { get; } = Shape.Integer(int.MinValue, int.MaxValue);

    /// <summary>Each one's index into the network's branches. Reports those that it lacks, and those named twice.</summary>
    public static ImmutableArray<int> Indices(NetworkFile network, IEnumerable<(int Number, StudyKey Key)> named)
    {
        var indices = network.BranchSources.Index().ToDictionary(branch => branch.Item.Number, branch => branch.Index);
        var seen = new HashSet<int>();
        string? FixFor(int number) =>
            number < 1 || number > network.BranchRows
                ? Invariant($"Name a branch by its row among those of {Path.GetFileName(network.Path)}, from 1 to {network.BranchRows}.")
            : !indices.ContainsKey(number) ? "That branch is out of service in the network file, or at an isolated bus. Name another, or put it in service."
            : !seen.Add(number) ? "That branch is already in the list. Name it once."
            : null;

        var faults = named.Select(each => (each.Key, Fix: FixFor(each.Number))).Where(each => each.Fix is not null);
        foreach (var (key, fix) in faults.Take(StudyReader.MostFaultsOfOneKey))
        {
            key.Refuse(fix!);
        }

        return [.. named.Select(each => indices.GetValueOrDefault(each.Number))];
    }
}
