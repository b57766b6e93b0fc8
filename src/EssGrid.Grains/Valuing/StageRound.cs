using System.Runtime.InteropServices;
using EssGrid.Contracts.Valuing;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Valuing;

/// <summary>One round of a stage, cut into solves, and the sums of those that are done. Each solve counts once.</summary>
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
            for (var position = 0; position < asked.Scenarios.Length; position++)
            {
                for (var block = 0; block < sum.Blocks.Length; block++)
                {
                    var scenario = asked.Scenarios[position];
                    var repeat = CollectionsMarshal.GetValueRefOrAddDefault(repeats, (scenario, block), out _)++;
                    Pieces.Add(new(new(new(request.Stage, scenario, block, repeat), asked.Measure, sum.Blocks[block]), index, position));
                }
            }

            _scenarios += asked.Scenarios.Length;
        }

        Remaining = Pieces.Count;
    }

    public List<Piece> Pieces { get; } = [];

    public int Remaining { get; private set; }

    public int ScenariosValued => (int)((long)_scenarios * (Pieces.Count - Remaining) / Math.Max(1, Pieces.Count));

    public void Add(Piece piece, SolveOutcome outcome)
    {
        if (!piece.IsDone)
        {
            piece.IsDone = true;
            Remaining--;
            _sums[piece.Valuation].Add(piece.Position, piece.Solve.Key.Block, outcome.Summed, outcome.Kept);
        }
    }

    public StageTotal[] Totals() => [.. _sums.Select(sum => sum.Total()).Select(total => new StageTotal(total.Sums, total.Kept))];
}

/// <summary>A solve and its place in a round.</summary>
internal sealed class Piece(Solve solve, int valuation, int position)
{
    public Solve Solve => solve;

    public int Valuation => valuation;

    public int Position => position;

    public bool IsDone { get; set; }

    /// <summary>How often it went to a silo and did not come back.</summary>
    public int Losses { get; set; }

    /// <summary>How often it was sent again because its answer was overdue.</summary>
    public int Doublings { get; set; }
}
