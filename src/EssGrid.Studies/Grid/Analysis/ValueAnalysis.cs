using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Searching;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>The value of the stochastic solution and of perfect information (Birge and Louveaux 2011, chapter 4).</summary>
internal sealed class ValueAnalysis(GridModel model, Planner planner, CancellationToken stopping)
{
    /// <summary>Null where neither is asked for.</summary>
    public async Task<StochasticValue?> RunAsync(PlanOperation operation, PlanOperation withoutStorage)
    {
        var (analyses, sample) = (model.Problem.Analyses, operation.Sample);
        double? ev = null, eev = null, waitAndSee = null;
        if (analyses.Contains(GridAnalysis.Vss))
        {
            const string Phase = "sizing for the mean path";
            var optimum = (await planner.MeasureAsync(Phase, Measure.MeanOptimum, Sample.Even(0, 1), sample.Write(), stopping)).Kept[0];
            ev = optimum[0];
            var cost = !optimum.Skip(1).SequenceEqual(withoutStorage.Plan) || withoutStorage.Obstacle is not null
                ? await planner.PriceAsync("pricing the mean path's plan", optimum[1..], sample, stopping)
                : withoutStorage.TotalCost;
            eev = double.IsNaN(cost) ? null : cost;
        }

        if (analyses.Contains(GridAnalysis.Evpi))
        {
            var optima = await planner.MeasureAsync("sizing for each path alone", Measure.OwnOptimum, sample, [], stopping);

            // Each path's optimum is found only to within the gap, and the plan itself is open to every path.
            waitAndSee = Math.Min(operation.TotalCost, sample.Mean([.. optima.Kept.Select(kept => kept[0])]));
        }

        return ev is null && waitAndSee is null
            ? null
            : new(ev, eev, Vss: eev - operation.TotalCost, waitAndSee, Evpi: operation.TotalCost - waitAndSee);
    }
}
