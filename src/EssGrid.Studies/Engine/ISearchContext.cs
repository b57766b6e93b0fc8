namespace EssGrid.Studies.Engine;

/// <summary>What the coordinator offers to a search.</summary>
public interface ISearchContext
{
    /// <summary>Signalled at Ctrl+C or the time limit: return the best answer so far, with <see cref="StudyStatus.Limit"/>.</summary>
    CancellationToken Stopping { get; }

    /// <summary>
    /// Runs one round: all its valuations at once, with one result for each. The round is checkpointed before this returns,
    /// and a round that a checkpoint already holds is answered from there. Await one round before starting the next.
    /// </summary>
    /// <param name="label">Names the part of the search, for <see cref="Recall"/>.</param>
    /// <param name="cancellation"><see cref="Stopping"/>, or none for a round that the answer cannot do without.</param>
    Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation);

    /// <summary>The rounds that earlier runs of this job finished under a label, oldest first.</summary>
    IReadOnlyList<FinishedRound> Recall(string label);

    void Report(SearchProgress progress);
}

/// <summary>Asks one stage for the value of some candidates over some scenarios.</summary>
/// <param name="Weights">One for each of <paramref name="Scenarios"/>.</param>
public sealed record Valuation(int Stage, int Measure, int[] Scenarios, double[] Weights, double[][] Candidates)
{
    /// <summary>How many separate sums to return. The scenario at position <c>i</c> goes to sum <c>i % Groups</c>.</summary>
    public int Groups { get; init; } = 1;

    /// <summary>How many candidates one grain call takes. Aim at 1 to 500 ms of work.</summary>
    public int CandidatesPerCall { get; init; } = int.MaxValue;
}

/// <param name="Sums">For each group, the weighted sum of <see cref="ScenarioValue.Summed"/>, blocks of candidates end to end.</param>
/// <param name="Kept">For each scenario, its <see cref="ScenarioValue.Kept"/>, blocks of candidates end to end.</param>
public sealed record StageValue(double[][] Sums, double[][] Kept);

/// <param name="Candidates">For each valuation, its candidates.</param>
public sealed record FinishedRound(IReadOnlyList<double[][]> Candidates, IReadOnlyList<StageValue> Values);

/// <param name="Phase">What the search is doing, in a user's words.</param>
public sealed record SearchProgress(string Phase, double? LowerBound = null, double? UpperBound = null, double? Gap = null);
