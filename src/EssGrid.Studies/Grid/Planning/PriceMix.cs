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

    public static PriceMix Of(int groups, IEnumerable<(CutOrigin Origin, double Dual)> cuts)
    {
        var binding = cuts.Where(cut => cut.Dual > 1e-9).ToList();
        var totals = binding.AggregateBy(cut => (cut.Origin.Epoch, cut.Origin.Group), 0.0, (sum, cut) => sum + cut.Dual).ToDictionary();
        return new(groups, [.. binding.GroupBy(cut => (cut.Origin.Epoch, cut.Origin.Plan), SourceOf)]);

        PriceSource SourceOf((int Epoch, double[] Plan) trial, IEnumerable<(CutOrigin Origin, double Dual)> ofTrial)
        {
            var weights = new double[groups];
            foreach (var (origin, dual) in ofTrial)
            {
                weights[origin.Group] += dual / totals[(origin.Epoch, origin.Group)];
            }

            return new(trial.Epoch, trial.Plan, weights);
        }
    }
}

/// <summary>A plan whose prices in an epoch go into the blend.</summary>
/// <param name="Weights">For each group of paths. Those of all sources add up to 1; or to 0, where the group's own prices serve.</param>
internal sealed record PriceSource(int Epoch, double[] Plan, double[] Weights);
