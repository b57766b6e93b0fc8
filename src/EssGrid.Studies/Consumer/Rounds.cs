using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

/// <summary>Puts the search's questions to the engine, in pieces that suit what a scenario costs to value.</summary>
internal sealed class Rounds(ScenarioSet scenarios, ISearchContext context)
{
    private readonly bool _isSlow = scenarios.Valued.Any(scenario => scenario.HasDemandCharges || scenario.HasNegativePrices);

    /// <summary>How many candidates to value between two checkpoints.</summary>
    public int CandidatesPerRound => _isSlow ? 200 : 20_000;

    /// <summary>The expected saving a day of each size.</summary>
    public async Task<double[]> SavingsAsync(string label, IEnumerable<Size> sizes, bool onMeanDay = false) =>
        (await AskAsync(label, Measure.Saving, sizes, onMeanDay, context.Stopping)).Sums[0];

    public async Task<Tangent[]> TangentsAsync(string label, IEnumerable<Size> sizes) =>
    [
        .. (await AskAsync(label, Measure.Tangent, sizes, onMeanDay: false, context.Stopping)).Sums[0]
            .Chunk(3)
            .Select(values => new Tangent(values[0], values[1], values[2])),
    ];

    /// <summary>For each scenario, its values of each size in turn. The answer needs these, so a stop does not cut them short.</summary>
    public async Task<double[][]> ByScenarioAsync(string label, Measure measure, IEnumerable<Size> sizes) =>
        (await AskAsync(label, measure, sizes, onMeanDay: false, CancellationToken.None)).Kept;

    private async Task<StageValue> AskAsync(
        string label, Measure measure, IEnumerable<Size> sizes, bool onMeanDay, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] asked = onMeanDay ? [scenarios.MeanDayIndex] : [.. Enumerable.Range(0, scenarios.Valued.Length)];
        var valuation = new Valuation(
            0, (int)measure, asked, [.. asked.Select(index => scenarios[index].Probability)], [.. sizes.Select(size => size.ToCandidate())])
        {
            CandidatesPerCall = _isSlow ? 100 : 5_000,
        };
        return (await context.ValueAsync(label, [valuation], cancellation))[0];
    }
}
