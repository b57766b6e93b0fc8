using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Finds the buses that a study names by their numbers.</summary>
internal sealed class BusNumbers(NetworkFile network)
{
    private readonly Dictionary<double, int> _indices =
        network.Network.Buses.Index().ToDictionary(bus => (double)bus.Item.Number, bus => bus.Index);

    /// <summary>A list of bus numbers, read as indices into the network's buses.</summary>
    /// <param name="network">Null where it could not be read; the list is then empty.</param>
    public static Shape<ImmutableArray<int>> List(NetworkFile? network) =>
        Shape.Integer(0, int.MaxValue).List().Then((numbers, key) => network is null ? [] : new BusNumbers(network).Indices(numbers, key));

    public int IndexOf(double number) => _indices.GetValueOrDefault(number);

    /// <summary>Null for a bus that is in the network.</summary>
    public string? WhyNot(double number)
    {
        if (_indices.ContainsKey(number))
        {
            return null;
        }

        return network.IsolatedBuses.Any(isolated => isolated == number)
            ? Invariant($"Bus {number} is marked as isolated in the network file. Use another bus.")
            : Invariant($"Bus {number} is not in the network. Use a bus number of {Path.GetFileName(network.Path)}, ")
                + Invariant($"whose buses are numbered between {_indices.Keys.Min()} and {_indices.Keys.Max()}.");
    }

    private ImmutableArray<int> Indices(ImmutableArray<int> numbers, StudyKey key)
    {
        var seen = new HashSet<int>();
        string? FixFor(int number) => WhyNot(number) ?? (seen.Add(number) ? null : "That bus is already in the list. Name it once.");
        var faults = numbers.Select((number, index) => (Index: index, Fix: FixFor(number)));
        foreach (var (index, fix) in faults.Where(fault => fault.Fix is not null).Take(StudyReader.MostFaultsOfOneKey))
        {
            key[index].Refuse(fix!);
        }

        return [.. numbers.Select(number => IndexOf(number))];
    }
}
