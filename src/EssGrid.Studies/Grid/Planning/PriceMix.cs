using System.Numerics.Tensors;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The prices at which a plan is the best one. A best plan sits where a little more storage would change the prices, so operating it
/// alone may give those of either side, and its batteries then seem to earn too much or too little. The master knows the blend:
/// the dual of each cut is the weight of the prices from which that cut was made.
/// </summary>
/// <param name="Groups">The path at position i of the sample belongs to group i % groups.</param>
internal sealed record PriceMix(int Groups, ImmutableArray<PriceSource> Sources)
{
    /// <summary>Far more than the simplex's tolerance, and far less than the distance between two changes of price.</summary>
    private const double NudgeMw = 1e-5;

    private const int MostCorrections = 100;

    /// <summary>A plan's own prices.</summary>
    public static PriceMix None { get; } = new(1, []);

    /// <param name="meanWeight">The part of the cost that is the mean of the paths: 1 without risk.</param>
    public static PriceMix Of(BuildSchedule schedule, int groups, double meanWeight, IEnumerable<BindingCut> cuts)
    {
        List<PriceSource> sources = [];
        foreach (var ofEpoch in cuts.GroupBy(cut => cut.Origin.Epoch))
        {
            // What the cuts leave of a group's weight rests on the cheapest conceivable year, which is the cut of prices of 0.
            double[] totals = [.. DualsByGroup(ofEpoch).Select(dual => Math.Max(dual, meanWeight * schedule.Epochs[ofEpoch.Key].Weight))];
            foreach (var ofPlan in ofEpoch.GroupBy(cut => cut.Origin.Plan))
            {
                var capacities = schedule.InService(ofEpoch.Key, ofPlan.Key);
                foreach (var alike in ofPlan.GroupBy(cut => OnItsOwnSide(cut, capacities)))
                {
                    var weights = DualsByGroup(alike).Select((dual, group) => dual > 0 ? dual / totals[group] : 0);
                    sources.Add(new(ofEpoch.Key, alike.Key, [.. weights]));
                }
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

    /// <summary>
    /// A trial often lies just where cuts meet, and solving it again could give the prices of any of them. This moves it a little
    /// way in which its own cut rises above the others, which the perceptron rule finds.
    /// </summary>
    private static double[] OnItsOwnSide(BindingCut own, double[] capacities)
    {
        List<double[]> normals = [];
        foreach (var other in own.OfItsGroup)
        {
            double[] normal = [.. capacities.Select((mw, unit) => mw > NudgeMw ? other.ProfitsPerMw[unit] - own.Cut.ProfitsPerMw[unit] : 0)];
            var length = TensorPrimitives.Norm<double>(normal);
            var differs = length > 1e-6 * TensorPrimitives.Norm<double>(own.Cut.ProfitsPerMw);
            if (differs && Math.Abs(own.Cut.At(capacities) - other.At(capacities)) < NudgeMw * length)
            {
                normals.Add(Array.ConvertAll(normal, value => value / length));
            }
        }

        var way = new double[capacities.Length];
        for (var step = 0; step < MostCorrections && normals.Find(normal => TensorPrimitives.Dot<double>(normal, way) < 0.5) is { } missed; step++)
        {
            TensorPrimitives.Add<double>(way, missed, way);
        }

        var reach = TensorPrimitives.Norm<double>(way);
        return reach > 0 ? [.. capacities.Select((mw, unit) => mw + (NudgeMw * way[unit] / reach))] : capacities;
    }
}

/// <summary>Capacities whose prices in an epoch go into the blend.</summary>
/// <param name="Weights">For each group of paths. Those of all sources add up to at most 1; or to 0, where the group's own prices serve.</param>
internal sealed record PriceSource(int Epoch, double[] Capacities, double[] Weights);
