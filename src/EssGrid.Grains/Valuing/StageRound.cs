using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EssGrid.Contracts.Valuing;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Valuing;

/// <summary>One round of a stage, cut into pairs, and the sums of those that are done.</summary>
internal sealed class StageRound
{
    private readonly StageSum[] _sums;
    private readonly int _scenarios;

    public StageRound(StageRequest request)
    {
        _sums = new StageSum[request.Valuations.Length];
        Dictionary<(int Scenario, int Block), int> repeats = [];
        foreach (var (index, asked) in request.Valuations.Index())
        {
            var sum = _sums[index] = new(new(request.Stage, asked.Measure, asked.Scenarios, asked.Weights, asked.Candidates)
            {
                Groups = asked.Groups,
                CandidatesPerCall = asked.CandidatesPerCall,
            });
            foreach (var (block, candidates) in sum.Blocks.Index())
            {
                var name = NameOf(asked.Measure, candidates);
                foreach (var (position, scenario) in asked.Scenarios.Index())
                {
                    var repeat = CollectionsMarshal.GetValueRefOrAddDefault(repeats, (scenario, block), out _)++;
                    Pairs.Add(new(new(new(request.Stage, scenario, block, repeat), asked.Measure, candidates), name, index, position));
                }
            }

            _scenarios += asked.Scenarios.Length;
        }

        Remaining = Pairs.Count;
    }

    public List<Pair> Pairs { get; } = [];

    public int Remaining { get; private set; }

    public int ScenariosValued => (int)((long)_scenarios * (Pairs.Count - Remaining) / Math.Max(1, Pairs.Count));

    public void Add(Pair pair, SolveOutcome outcome)
    {
        try
        {
            _sums[pair.Valuation].Add(pair.Position, pair.Solve.Key.Block, outcome.Summed, outcome.Kept);
            Remaining--;
        }
        catch (ArgumentException exception)
        {
            throw Failures.ForGood("Adding up the scenarios", exception);
        }
    }

    public StageTotal[] Totals() => [.. _sums.Select(sum => sum.Total()).Select(total => new StageTotal(total.Sums, total.Kept))];

    private static string NameOf(int measure, double[][] candidates)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var candidate in candidates)
        {
            hash.AppendData(MemoryMarshal.AsBytes<int>([measure, candidate.Length]));
            hash.AppendData(MemoryMarshal.AsBytes(candidate.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 12));
    }
}

/// <summary>A scenario × candidate, and its place in a round.</summary>
/// <param name="Candidate">A hash of what is asked of the scenario.</param>
internal sealed record Pair(Solve Solve, string Candidate, int Valuation, int Position);
