using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

/// <summary>Puts the search's questions to the engine, in pieces that suit what a scenario costs to value.</summary>
internal sealed class Rounds(ScenarioSet scenarios, ISearchContext context)
{
    private readonly Dictionary<Size, double[]> _byScenario = [];
    private readonly bool _isSlow = scenarios.Valued.Any(scenario => scenario.HasDemandCharges || scenario.HasNegativePrices);

    /// <summary>How many candidates to value between two checkpoints.</summary>
    public int CandidatesPerRound => _isSlow ? 200 : 20_000;

    /// <summary>The expected saving a day of each size. Months are few and slow to value, so each one's saving is kept for later.</summary>
    public async Task<double[]> SavingsAsync(string label, Size[] sizes, bool onMeanDay = false)
    {
        if (onMeanDay || scenarios.Unit != ScenarioUnit.Month)
        {
            return (await AskAsync(label, Measure.Saving, sizes, onMeanDay, context.Stopping)).Sums[0];
        }

        var savings = await ByScenarioAsync(label, sizes, context.Stopping);
        return [.. savings.Select(months => scenarios.Valued.Zip(months, (month, saving) => month.Probability * saving).Sum())];
    }

    public async Task<Tangent[]> TangentsAsync(string label, IEnumerable<Size> sizes) =>
    [
        .. (await AskAsync(label, Measure.Tangent, sizes, onMeanDay: false, context.Stopping)).Sums[0]
            .Chunk(3)
            .Select(values => new Tangent(values[0], values[1], values[2])),
    ];

    /// <summary>For each size, its saving a day in each scenario.</summary>
    public async Task<double[][]> ByScenarioAsync(string label, Size[] sizes, CancellationToken cancellation)
    {
        Size[] unknown = [.. sizes.Where(size => !_byScenario.ContainsKey(size))];
        if (unknown.Length > 0)
        {
            var kept = (await AskAsync(label, Measure.SavingByScenario, unknown, onMeanDay: false, cancellation)).Kept;
            foreach (var (i, size) in unknown.Index())
            {
                _byScenario[size] = Array.ConvertAll(kept, scenario => scenario[i]);
            }
        }

        return Array.ConvertAll(sizes, size => _byScenario[size]);
    }

    /// <summary>For each month, its plan with each size. The answer needs these, so a stop does not cut them short.</summary>
    public async Task<MonthPlan[][]> PlansAsync(string label, Size[] sizes) =>
        [.. scenarios.Valued.Zip((await AskAsync(label, Measure.MonthPlan, sizes, false, CancellationToken.None)).Kept, MonthPlan.Read)];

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
