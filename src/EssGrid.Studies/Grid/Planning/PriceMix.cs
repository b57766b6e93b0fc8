namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The prices at which a plan is the best one. A best plan sits where a little more storage would change the prices, so operating it
/// alone may give those of either side, and its batteries then seem to earn too much or too little. The master knows the blend:
/// the dual of each cut is the weight of the prices from which that cut was made.
/// </summary>
/// <param name="Groups">The path at position i of the sample belongs to group i % groups.</param>
internal sealed record PriceMix(int Groups, ImmutableArray<PriceSource> Sources)
{
    /// <summary>A plan's own prices.</summary>
    public static PriceMix None { get; } = new(1, []);

    public static PriceMix Of(GridModel model, int paths, int groups, IEnumerable<BindingCut> cuts)
    {
        var meanWeight = 1 - (model.Problem.Risk?.Weight ?? 0);
        List<PriceSource> sources = [];
        foreach (var ofEpoch in cuts.GroupBy(cut => cut.Origin.Epoch))
        {
            // What the cuts leave of a group's weight rests on the cheapest conceivable year, which is the cut of prices of 0.
            var least = meanWeight * model.Schedule.Epochs[ofEpoch.Key].Weight;
            double[] totals = [.. DualsByGroup(ofEpoch).Select(dual => Math.Max(dual, least))];
            foreach (var ofPlan in ofEpoch.GroupBy(cut => cut.Origin.Plan))
            {
                var weights = DualsByGroup(ofPlan).Select((dual, group) => dual > 0 ? dual / totals[group] : 0);
                var profits = paths == groups ? ofPlan.OrderBy(cut => cut.Origin.Group).SelectMany(cut => cut.ProfitsPerMw) : [];
                sources.Add(new(ofEpoch.Key, model.Schedule.InService(ofEpoch.Key, ofPlan.Key), [.. weights], [.. profits]));
            }
        }

        return new(groups, [.. sources]);

        double[] DualsByGroup(IEnumerable<BindingCut> some)
        {
            var duals = new double[groups];
            foreach (var cut in some)
            {
                duals[cut.Origin.Group] += cut.Dual;
            }

            return duals;
        }
    }
}

/// <summary>Capacities whose prices in an epoch go into the blend.</summary>
/// <param name="Weights">For each group of paths. Those of all sources add up to at most 1; or to 0, where the group's own prices serve.</param>
/// <param name="Profits">Where each group is one path: those of the cuts that have a weight, end to end.</param>
internal sealed record PriceSource(int Epoch, double[] Capacities, double[] Weights, double[] Profits)
{
    /// <summary>What each unit earned per MW at the prices that a group's cut was made from; null where that is not known.</summary>
    public double[]? ProfitsOf(int group) =>
        Profits.Length == 0 ? null : Profits.AsSpan(Capacities.Length * Weights.Take(group).Count(weight => weight > 0), Capacities.Length).ToArray();
}
