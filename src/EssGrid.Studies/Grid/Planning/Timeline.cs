using EssGrid.Core.Economics;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// A horizon as a tree of nodes, one for each of its stages, and each node's years as epochs. Without branches the tree is a chain.
/// A study of one year has one node and one epoch, of weight 1.
/// </summary>
internal sealed class Timeline
{
    private readonly Horizon _horizon;

    public Timeline(GridProblem problem)
    {
        _horizon = problem.Horizon ?? new([new(Year: 0, LoadScale: 1, AddedWindMw: 0, AddedSolarMw: 0, problem.Storage.Technologies)], 0, 0);
        List<Node> nodes = [];
        List<Epoch> epochs = [];
        foreach (var (index, stage) in _horizon.Stages.Index())
        {
            var fork = stage.Fork ?? new(index == 0 ? null : index - 1, Name: null, Probability: 1);
            var parent = fork.Parent is { } earlier ? nodes[earlier] : null;
            var name = parent?.Name is { } before && fork.Name is not null ? $"{before}/{fork.Name}" : fork.Name ?? parent?.Name;
            nodes.Add(new(stage, [.. parent?.Way ?? [], index], name, fork.Probability * (parent?.Probability ?? 1)));
            AddEpochs(nodes[^1], epochs);
        }

        Nodes = [.. nodes];
        Epochs = [.. epochs];
        Final = [.. Enumerable.Range(0, epochs.Count).Where(epoch => epochs[epoch].LastYear == _horizon.LastYear)];
    }

    /// <summary>Each comes after its parent.</summary>
    public ImmutableArray<Node> Nodes { get; }

    /// <summary>Node by node.</summary>
    public ImmutableArray<Epoch> Epochs { get; }

    /// <summary>The epochs that end the horizon: one for each leaf.</summary>
    public ImmutableArray<int> Final { get; }

    /// <summary>The most probable of them.</summary>
    public int Likeliest => Final.MaxBy(epoch => Epochs[epoch].Probability);

    public bool Forks => Final.Length > 1;

    /// <summary>How many years have a stage.</summary>
    public int Depth => Nodes[^1].Way.Length;

    /// <summary>The expected value of some numbers, given for each of the <see cref="Final"/> epochs.</summary>
    public double[] OverLeaves(IEnumerable<double[]> numbers) => numbers
        .Zip(Final, (ofLeaf, epoch) => Array.ConvertAll(ofLeaf, number => Epochs[epoch].Probability * number))
        .Aggregate((sum, more) => [.. sum.Zip(more, (one, other) => one + other)]);

    /// <summary>The first year, within the horizon or just past it, in which what a node buys of a technology no longer serves.</summary>
    /// <param name="technology">Null for what outlasts the horizon.</param>
    public int RetirementYear(PlanningStage stage, Technology? technology) =>
        (int)Math.Min(_horizon.LastYear + 1, stage.Year + Math.Ceiling(technology?.LifeYears ?? double.PositiveInfinity));

    /// <summary>An epoch starts with each node, and whenever something that could have been bought on the way there retires.</summary>
    private void AddEpochs(Node node, List<Epoch> epochs)
    {
        var (stages, rates) = (_horizon.Stages, new Rates(0, _horizon.Discount));
        var end = stages.Select(stage => stage.Year).Where(year => year > node.Stage.Year).DefaultIfEmpty(_horizon.LastYear + 1).Min();
        var retirements = node.Way.Select(earlier => stages[earlier]).SelectMany(stage => stage.Technologies, RetirementYear);
        int[] starts = [node.Stage.Year, .. retirements.Where(year => year > node.Stage.Year && year < end).Distinct().Order(), end];
        foreach (var (first, next) in starts.Zip(starts.Skip(1)))
        {
            var presentValue = Enumerable.Range(first, next - first).Sum(year => rates.Weight(year - stages[0].Year));
            var before = epochs.FindLastIndex(epoch => node.Way.Contains(epoch.Stage));
            epochs.Add(new(node.Way[^1], first, next - 1, node.Probability * presentValue, node.Probability, before < 0 ? null : before));
        }
    }
}

/// <param name="Way">The nodes from the first year's to this one.</param>
/// <param name="Name">The branches on the way, with slashes between them; null before the first fork.</param>
/// <param name="Probability">Of reaching it.</param>
internal sealed record Node(PlanningStage Stage, ImmutableArray<int> Way, string? Name, double Probability)
{
    /// <summary>How many stages lie before it.</summary>
    public int Depth => Way.Length - 1;
}

/// <summary>Years of one node that are operated alike, because nothing is bought or retired between them.</summary>
/// <param name="Stage">Its node.</param>
/// <param name="Weight">The expected present value of 1 in each of its years.</param>
/// <param name="Before">The epoch that leads to it.</param>
internal sealed record Epoch(int Stage, int FirstYear, int LastYear, double Weight, double Probability, int? Before);
