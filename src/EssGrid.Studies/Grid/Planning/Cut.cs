using System.Numerics.Tensors;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>For any MW of each capacity in service, an operating cost is at least Bound − ProfitsPerMw · MW.</summary>
/// <param name="Probability">Of the paths that it adds up.</param>
internal sealed record Cut(double Probability, double Bound, double[] ProfitsPerMw)
{
    public static int Length(int units) => 2 + units;

    public static Cut Read(ReadOnlySpan<double> numbers, int units) => new(numbers[0], numbers[1], numbers.Slice(2, units).ToArray());

    public static Cut Of(PathOperator grid) => new(1, grid.BoundWithoutCapacities, grid.ProfitsPerMw);

    public double At(ReadOnlySpan<double> capacities) => Bound - TensorPrimitives.Dot(ProfitsPerMw, capacities);

    /// <summary>How far capacities within these limits can lower it.</summary>
    public double MostProfit(ImmutableArray<double> mostMw) => Reach(mostMw, 1);

    /// <summary>How far they can raise it, as more of a unit that must run may.</summary>
    public double MostLoss(ImmutableArray<double> mostMw) => Reach(mostMw, -1);

    public double[] Write() => [Probability, Bound, .. ProfitsPerMw];

    private double Reach(ImmutableArray<double> mostMw, double sign)
    {
        var sum = 0.0;
        for (var capacity = 0; capacity < ProfitsPerMw.Length; capacity++)
        {
            sum += double.MaxNative(0, sign * ProfitsPerMw[capacity]) * mostMw[capacity];
        }

        return sum;
    }
}

/// <summary>Where a cut was made: in which epoch, for which group of paths, and with which plan.</summary>
internal sealed record CutOrigin(int Epoch, int Group, double[] Plan);

/// <summary>A cut on which the master's lower bound rests.</summary>
/// <param name="ProfitsPerMw">In a year of the mean of its paths.</param>
internal sealed record BindingCut(CutOrigin Origin, double Dual, IEnumerable<double> ProfitsPerMw);

/// <summary>A path that cannot balance with some plan. Any measure of a plan keeps an infinite cost for it, and then this.</summary>
/// <param name="Cut">Of the MWh by which its limits are missed, so a plan under which it balances brings this to 0 or below.</param>
internal sealed record Obstacle(int Epoch, int Position, Imbalance Imbalance, Cut Cut)
{
    public static double[] Write(Imbalance imbalance, PathOperator grid) => [double.PositiveInfinity, .. imbalance.Pack(), .. Cut.Of(grid).Write()];

    /// <param name="values">One for each epoch.</param>
    public static IEnumerable<Obstacle> In(IReadOnlyList<StageValue> values, int units) =>
        from epoch in values.Index()
        from path in epoch.Item.Kept.Index()
        where double.IsPositiveInfinity(path.Item[0])
        select new Obstacle(epoch.Index, path.Index, Imbalance.Unpack(path.Item.AsSpan(1)), Cut.Read(path.Item.AsSpan(1 + Imbalance.Length), units));

    /// <summary>What follows "cannot balance", in a user's words.</summary>
    public string Explain(GridModel model, Sample sample)
    {
        var (epoch, path) = (model.Schedule.Epochs[Epoch], sample.Paths[Position]);
        var year = model.Problem.Horizon is null ? "" : $" of {epoch.FirstYear}";
        var branch = model.Timeline.Nodes[epoch.Stage].Name is { } name ? $" on the branch '{name}'" : "";
        return $"in scenario '{model.Scenarios.NameOf(path)}'{year}{branch}: {Imbalance.Explain(model.Scenarios.Open(path), epoch.Stage)}";
    }
}
