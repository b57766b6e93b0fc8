using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Valuing;

/// <summary>What a stage remembers from round to round: where each warm start lies, and what solves cost.</summary>
internal sealed class SolveHistory
{
    private readonly Dictionary<SolveKey, (SiloAddress? Home, double Seconds)> _solves = [];
    private readonly Dictionary<int, (double Seconds, double Numbers)> _perCandidate = [];

    /// <summary>The silo that holds a solve's warm start.</summary>
    public SiloAddress? HomeOf(Solve solve) => _solves.GetValueOrDefault(solve.Key).Home;

    public double LastSeconds(Solve solve) => _solves.GetValueOrDefault(solve.Key).Seconds;

    /// <summary>The time and the size of the answer that recent solves of the same measure suggest; null before the first.</summary>
    public (double Seconds, double Numbers)? Estimate(Solve solve) =>
        _perCandidate.TryGetValue(solve.Measure, out var each)
            ? (each.Seconds * solve.Candidates.Length, each.Numbers * solve.Candidates.Length)
            : null;

    public void Note(Solve solve, SolveOutcome outcome, SiloAddress silo)
    {
        const double Memory = 0.8;
        _solves[solve.Key] = (outcome.IsWarm ? silo : null, outcome.Seconds);
        var seconds = outcome.Seconds / solve.Candidates.Length;
        var earlier = _perCandidate.TryGetValue(solve.Measure, out var known) ? known.Seconds : seconds;
        _perCandidate[solve.Measure] =
            ((Memory * earlier) + ((1 - Memory) * seconds), (double)(outcome.Summed.Length + outcome.Kept.Length) / solve.Candidates.Length);
    }
}
