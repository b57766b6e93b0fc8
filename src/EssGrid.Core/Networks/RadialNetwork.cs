using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace EssGrid.Core.Networks;

/// <summary>A network as a tree that hangs from its substation, in per unit, ready for a <see cref="RadialSweep"/>.</summary>
public sealed class RadialNetwork
{
    private const int MostBusesNamed = 30;

    private RadialNetwork(Network network, Node[] nodes)
    {
        Network = network;
        Nodes = nodes;
        Positions = new int[nodes.Length];
        foreach (var (position, node) in nodes.Index())
        {
            Positions[node.Bus] = position;
        }
    }

    public Network Network { get; }

    /// <summary>The index of the reference bus, whose voltage is held.</summary>
    public int Substation => Nodes[0].Bus;

    /// <summary>The substation first, and every bus after its parent.</summary>
    internal Node[] Nodes { get; }

    /// <summary>For each bus, its place in <see cref="Nodes"/>.</summary>
    internal int[] Positions { get; }

    /// <param name="obstacle">Why the sweep cannot solve this network, and what to change, in a user's words.</param>
    public static bool TryCreate(Network network, [NotNullWhen(true)] out RadialNetwork? radial, [NotNullWhen(false)] out string? obstacle)
    {
        radial = null;
        int[] references = [.. Enumerable.Range(0, network.Buses.Length).Where(bus => network.Buses[bus].IsReference)];
        if (references is not [var substation])
        {
            obstacle = references.Length == 0
                ? "The network has no reference bus. Give the substation's bus the type 3."
                : $"The network has several reference buses ({Name(network, references, ", ")}). Give the type 3 to the substation's alone.";
            return false;
        }

        List<Node> nodes = [NodeAt(network, substation)];
        obstacle = Grow(network, nodes) ?? FindUnreached(network, nodes) ?? FindVoltageObstacle(network, substation);
        radial = obstacle is null ? new(network, WithShuntsAndGenerators(network, nodes)) : null;
        return obstacle is null;
    }

    /// <summary>Adds buses breadth first. Returns a description of the first loop that it meets.</summary>
    private static string? Grow(Network network, List<Node> nodes)
    {
        var branchesAt = network.Branches.Index()
            .SelectMany(pair => new[] { (Bus: pair.Item.From, pair.Index), (Bus: pair.Item.To, pair.Index) })
            .ToLookup(end => end.Bus, end => end.Index);
        var positions = new Dictionary<int, int> { [nodes[0].Bus] = 0 };
        var used = new bool[network.Branches.Length];
        for (var parent = 0; parent < nodes.Count; parent++)
        {
            foreach (var index in branchesAt[nodes[parent].Bus].Where(index => !used[index]))
            {
                used[index] = true;
                var branch = network.Branches[index];
                var fedAtTap = branch.From == nodes[parent].Bus;
                var bus = fedAtTap ? branch.To : branch.From;
                if (!positions.TryAdd(bus, nodes.Count))
                {
                    return $"The network is meshed: buses {Name(network, Loop(nodes, parent, positions[bus]), "-")} form a loop. " +
                        "Take one of its branches out of service.";
                }

                // The ideal transformer is at the branch's first bus. Fed from the other side, the impedance is seen through it.
                nodes.Add(NodeAt(network, bus) with
                {
                    Parent = parent,
                    Ratio = fedAtTap ? 1 / branch.Tap : branch.Tap,
                    Impedance = new Complex(branch.ResistancePu, branch.ReactancePu) * (fedAtTap ? 1 : branch.Tap * branch.Tap),
                });
            }
        }

        return null;
    }

    /// <summary>The buses from two nodes' common ancestor down to one, across to the other, and up again.</summary>
    private static int[] Loop(List<Node> nodes, int one, int other)
    {
        List<int> down = [one];
        List<int> up = [other];
        while (down[^1] != up[^1])
        {
            var deeper = down[^1] > up[^1] ? down : up;
            deeper.Add(nodes[deeper[^1]].Parent);
        }

        down.Reverse();
        return [.. down.Concat(up).Select(position => nodes[position].Bus)];
    }

    private static string? FindUnreached(Network network, List<Node> nodes) =>
        Enumerable.Range(0, network.Buses.Length).Except(nodes.Select(node => node.Bus)).ToArray() is { Length: > 0 } unreached
            ? $"No branch in service leads from the substation to bus {Name(network, unreached, ", ")}. Connect them, or give them the type 4."
            : null;

    private static string? FindVoltageObstacle(Network network, int substation)
    {
        if (network.Buses[substation].VoltagePu <= 0)
        {
            return $"The substation, bus {network.Buses[substation].Number}, has no voltage. Give it one in per unit, such as 1.";
        }

        int[] regulated = [.. network.Generators.Where(unit => unit.HoldsVoltage && unit.Bus != substation).Select(unit => unit.Bus).Distinct()];
        return regulated.Length == 0 ? null
            : $"A generator holds the voltage at bus {Name(network, regulated, ", ")}, which a radial sweep cannot model. " +
                "Give that bus the type 1, so that the generator runs at its stated output.";
    }

    private static Node NodeAt(Network network, int bus) => new(bus)
    {
        Load = new Complex(network.Buses[bus].LoadMw, network.Buses[bus].LoadMvar) / network.BaseMva,
    };

    private static Node[] WithShuntsAndGenerators(Network network, List<Node> nodes)
    {
        Complex[] shunts = [.. network.Buses.Select(bus => new Complex(bus.ShuntMw, bus.ShuntMvar) / network.BaseMva)];
        foreach (var branch in network.Branches)
        {
            shunts[branch.From] += new Complex(0, branch.ChargingPu / 2 / (branch.Tap * branch.Tap));
            shunts[branch.To] += new Complex(0, branch.ChargingPu / 2);
        }

        var generation = new Complex[network.Buses.Length];
        foreach (var unit in network.Generators.Where(unit => unit.Bus != nodes[0].Bus))
        {
            generation[unit.Bus] += new Complex(unit.OutputMw, unit.OutputMvar) / network.BaseMva;
        }

        return
        [
            .. nodes.Select(node => node with
            {
                Shunt = shunts[node.Bus],
                Generation = generation[node.Bus],
                HasLoad = node.Load != Complex.Zero,
                HasShuntOrGeneration = shunts[node.Bus] != Complex.Zero || generation[node.Bus] != Complex.Zero,
            }),
        ];
    }

    private static string Name(Network network, int[] buses, string separator) =>
        string.Join(separator, buses.Take(MostBusesNamed).Select(bus => network.Buses[bus].Number))
        + (buses.Length > MostBusesNamed ? $" and {buses.Length - MostBusesNamed} more" : "");

    /// <summary>A bus and the branch that feeds it: V = Ratio × V(parent) − Impedance × I, and the parent supplies Ratio × I.</summary>
    internal readonly record struct Node(int Bus)
    {
        public int Parent { get; init; }

        public double Ratio { get; init; } = 1;

        public Complex Impedance { get; init; }

        public Complex Load { get; init; }

        public Complex Generation { get; init; }

        /// <summary>The admittance to ground, line charging included.</summary>
        public Complex Shunt { get; init; }

        public bool HasLoad { get; init; }

        public bool HasShuntOrGeneration { get; init; }
    }
}
