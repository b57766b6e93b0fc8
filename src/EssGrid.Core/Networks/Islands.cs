namespace EssGrid.Core.Networks;

/// <summary>The connected parts of a network.</summary>
/// <param name="OfBus">For each bus, its island.</param>
/// <param name="References">For each island, the bus whose angle is 0: its reference bus where it has one.</param>
public sealed record Islands(ImmutableArray<int> OfBus, ImmutableArray<int> References)
{
    public int Count => References.Length;

    public static Islands Of(Network network)
    {
        var neighbours = network.Branches
            .SelectMany(branch => new[] { (Bus: branch.From, Other: branch.To), (Bus: branch.To, Other: branch.From) })
            .ToLookup(end => end.Bus, end => end.Other);
        var ofBus = new int[network.Buses.Length];
        Array.Fill(ofBus, -1);
        var references = new List<int>();
        foreach (var start in Enumerable.Range(0, ofBus.Length).OrderBy(bus => !network.Buses[bus].IsReference).Where(bus => ofBus[bus] < 0))
        {
            ofBus[start] = references.Count;
            for (var open = new Stack<int>([start]); open.TryPop(out var bus);)
            {
                foreach (var other in neighbours[bus].Where(other => ofBus[other] < 0))
                {
                    ofBus[other] = references.Count;
                    open.Push(other);
                }
            }

            references.Add(start);
        }

        return new([.. ofBus], [.. references]);
    }
}
