namespace EssGrid.Core.Networks;

/// <summary>Line outage distribution factors (Wood, Wollenberg and Sheblé 2014, chapter 7).</summary>
internal static class OutageFactors
{
    /// <summary>Where less than this of a transfer takes another way, dividing by it loses too many digits.</summary>
    private const double LeastDetour = 1e-5;

    /// <summary>By branch: whether it is the only link between two parts of the network, so that its outage has no factors.</summary>
    public static bool[] Splitting(Network network)
    {
        var (parents, depths) = SpanningTrees(network);
        var splits = new bool[network.Branches.Length];
        foreach (var branch in parents.OfType<int>())
        {
            splits[branch] = true;
        }

        // Every other branch closes a loop with those on the way between its ends.
        foreach (var (_, closing) in network.Branches.Index().Where(branch => !splits[branch.Index]).ToList())
        {
            for (var (deeper, other) = (closing.From, closing.To); deeper != other;)
            {
                (deeper, other) = depths[deeper] >= depths[other] ? (deeper, other) : (other, deeper);
                var link = parents[deeper]!.Value;
                splits[link] = false;
                deeper = OtherEnd(network.Branches[link], deeper);
            }
        }

        return splits;
    }

    /// <summary>By branch: the share of a lost branch's flow that it takes on. The outage must not split the network.</summary>
    /// <exception cref="ArgumentException">Without the branch, reactances cancel.</exception>
    public static double[] Of(DcNetwork network, int lost)
    {
        var ends = network.Network.Branches[lost];
        var shares = Transfer(network, ends);
        if (1 - shares[lost] is var detour && Math.Abs(detour) >= LeastDetour)
        {
            return [.. shares.Select((share, branch) => branch == lost ? -1 : share / detour)];
        }

        shares = Transfer(new(network.Network with { Branches = network.Network.Branches.RemoveAt(lost) }), ends);
        return [.. shares[..lost], -1, .. shares[lost..]];
    }

    /// <summary>What a MW sent between the ends of a branch adds to each flow.</summary>
    private static double[] Transfer(DcNetwork network, Branch ends)
    {
        var (injectionsMw, flowsMw) = (new HourlyTable(), new HourlyTable());
        injectionsMw.Reset(network.Network.Buses.Length, hours: 2);
        injectionsMw[ends.From][0] = 1;
        injectionsMw[ends.To][0] = -1;
        network.Solve(injectionsMw, flowsMw, new());
        return [.. network.Network.Branches.Select((_, branch) => flowsMw[branch][0] - flowsMw[branch][1])];
    }

    /// <summary>By bus: the branch by which a search of its island reached it, and after how many steps.</summary>
    private static (int?[] Parents, int[] Depths) SpanningTrees(Network network)
    {
        var links = network.Branches.Index()
            .SelectMany(branch => new[] { branch.Item.From, branch.Item.To }, (branch, bus) => (Bus: bus, branch.Index))
            .ToLookup(end => end.Bus, end => end.Index);
        var (parents, depths) = (new int?[network.Buses.Length], new int[network.Buses.Length]);
        foreach (var root in Enumerable.Range(0, depths.Length).Where(bus => depths[bus] == 0))
        {
            depths[root] = 1;
            for (var open = new Queue<int>([root]); open.TryDequeue(out var bus);)
            {
                foreach (var link in links[bus])
                {
                    if (OtherEnd(network.Branches[link], bus) is var next && depths[next] == 0)
                    {
                        parents[next] = link;
                        depths[next] = depths[bus] + 1;
                        open.Enqueue(next);
                    }
                }
            }
        }

        return (parents, depths);
    }

    private static int OtherEnd(Branch branch, int bus) => branch.From == bus ? branch.To : branch.From;
}
