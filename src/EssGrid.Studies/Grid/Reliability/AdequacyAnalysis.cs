using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Searching;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Runs a plan, and the same system without its batteries, on the same fresh draws until their unserved energy is known well enough.
/// Each leaf of a scenario tree meets every draw, and counts by its probability.
/// </summary>
internal sealed class AdequacyAnalysis(GridModel model, Planner planner, double[] plan, CancellationToken stopping)
{
    private const int ReplicatesPerCall = 32;

    /// <summary>Shortages are rare, and a smaller sample says little of its own error.</summary>
    private const int FirstDraws = 512;

    private readonly GridScenarios _paths = model.Problem.Scenarios;
    private readonly AdequacyOptions _options = model.Problem.Adequacy ?? new();
    private readonly double _planMw = model.Timeline.Final.Sum(epoch => model.Schedule.Epochs[epoch].Probability * model.Schedule.AtSites(epoch, plan).Sum());

    private int DrawsPerReplicate => _paths.Drawn is null ? _paths.Given.Length : ShortageValuer.DrawsPerFreshPath(model.Problem);

    /// <summary>Given paths with no outages leave nothing to chance.</summary>
    private bool IsCertain => _paths.Drawn is null && !ShortageValuer.HasOutages(model.Problem);

    public async Task<ReliabilityOutcome> RunAsync()
    {
        double[][] plans = _planMw > 0 ? [plan, model.Schedule.Plan([], plan.AsSpan(model.Schedule.Additions))] : [plan];
        Tallied[] tallies = [.. plans.Select(each => new Tallied(each, [], new double[model.PathHours]))];
        var most = IsCertain ? 1 : Math.Max(2, _options.MaxDraws / DrawsPerReplicate);
        var count = 0;
        for (var wanted = Math.Max(16, FirstDraws / DrawsPerReplicate); Math.Min(wanted, most) > count; wanted = Wanted(tallies, count))
        {
            var phase = Invariant($"drawing shortages: years {(count * DrawsPerReplicate) + 1:N0} to {Math.Min(wanted, most) * DrawsPerReplicate:N0}");
            await DrawAsync(phase, new(count, Math.Min(wanted, most) - count, ExtraMw: 0, []), tallies);
            count = Math.Min(wanted, most);
        }

        var (with, without) = (tallies[0], tallies[^1]);
        var creditMw = model.Grids[^1].LoadMw.Sum() > 0
            ? await new CapacityCredit(WithExtraLoadAsync, with.Years, without.Years, _planMw).FindAsync()
            : double.NaN;
        return new(Summary(with), Summary(without), count * DrawsPerReplicate, IsCertain || Wanted(tallies, count) <= count, creditMw);
    }

    /// <summary>The replicates that the tolerance seems to ask for, but no more than eight times as many. No shortage so far proves nothing.</summary>
    private int Wanted(Tallied[] tallies, int count)
    {
        var unserved = tallies.Select(tally => EstimateOf(tally, year => year.UnservedMwh)).Where(estimate => !double.IsNaN(estimate.Mean));
        var excess = unserved.Select(each => each.Mean > 0 ? each.Error / (_options.Tolerance * each.Mean) : double.MaxValue).DefaultIfEmpty().Max();
        return excess <= 1 ? count : (int)Math.Ceiling(count * Math.Min(8, 1.05 * excess * excess));
    }

    private Estimate EstimateOf(Tallied tally, Func<ShortYear, double> measure)
    {
        var (mean, deviation) = tally.Years.Select(measure).MeanStandardDeviation();
        return new(mean, IsCertain && !double.IsNaN(mean) ? 0 : deviation / Math.Sqrt(tally.Years.Count));
    }

    private Shortfalls Summary(Tallied tally) => new(
        EstimateOf(tally, year => year.Hours),
        EstimateOf(tally, year => year.Days),
        EstimateOf(tally, year => year.UnservedMwh),
        tally.Years.Exists(year => double.IsNaN(year.UnservedMwh)) ? null : [.. tally.UnservedByHourMwh.Select(mwh => mwh / tally.Years.Count)]);

    private async Task<List<ShortYear>> WithExtraLoadAsync(double extraMw, int replicates)
    {
        var tally = new Tallied(plan, [], new double[model.PathHours]);
        await DrawAsync(Invariant($"finding the capacity credit: {extraMw:N1} MW more load"), new(0, replicates, extraMw, []), [tally]);
        return tally.Years;
    }

    /// <summary>The engine's scenarios are the given paths, over which it sums each replicate. ARTA paths are drawn where they are solved.</summary>
    private async Task DrawAsync(string phase, ShortageRequest request, Tallied[] tallies)
    {
        var sample = _paths.Drawn is not null
            ? Sample.Even(0, 1)
            : new([.. _paths.Given.Select((_, path) => path * _paths.ScenariosPerPath)], [.. _paths.Given.Select(path => path.Probability)]);
        var blocks = Enumerable.Range(request.FirstReplicate, request.Replicates)
            .Chunk(_paths.Drawn is null ? ReplicatesPerCall : ReplicatesPerCall / DrawsPerReplicate);
        Valuation OfLeaf(int epoch)
        {
            var asked = request with { Systems = [.. tallies.Select(tally => model.Schedule.InService(epoch, tally.Plan))] };
            double[][] candidates = [.. blocks.Select(block => (asked with { FirstReplicate = block[0], Replicates = block.Length }).Pack())];
            return new(model.Schedule.Epochs[epoch].Stage, (int)Measure.Shortages, sample.Paths, sample.Probabilities, candidates) { CandidatesPerCall = 1 };
        }

        var values = await planner.ValueAsync(phase, [.. model.Timeline.Final.Select(OfLeaf)], stopping);
        var leaves = values.Zip(model.Timeline.Final, (value, epoch) => (value, model.Schedule.Epochs[epoch].Probability)).ToList();
        foreach (var (index, year) in model.Timeline.OverLeaves(values.Select(value => value.Sums[0])).Chunk(ShortYear.Length).Index())
        {
            tallies[index % tallies.Length].Years.Add(ShortYear.Read(year));
        }

        foreach (var (kept, probability) in leaves.SelectMany(leaf => leaf.value.Kept.Zip(sample.Probabilities.Select(each => each * leaf.Probability))))
        {
            for (var at = 0; at < kept.Length; at += 3)
            {
                tallies[(int)kept[at]].UnservedByHourMwh[(int)kept[at + 1]] += probability * kept[at + 2];
            }
        }
    }

    /// <summary>One system's replicates so far.</summary>
    private sealed record Tallied(double[] Plan, List<ShortYear> Years, double[] UnservedByHourMwh);
}
