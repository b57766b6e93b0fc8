namespace EssGrid.Grains.Valuing;

/// <summary>
/// The order in which a round's pairs are called, and which of them share a grain. The silos that hold their warm starts take turns,
/// so that each finds its own pairs coming at an even pace.
/// </summary>
internal sealed class PairQueue
{
    /// <summary>Larger rounds stay in order: sums are taken in order, and answers that come early wait in memory.</summary>
    private const int MostSorted = 256;

    /// <summary>With its call, on a silo whose caches the solver keeps cold.</summary>
    private const double ActivationSeconds = 0.001;

    /// <summary>A pair that costs less may share its grain.</summary>
    private const double WorthAGrainSeconds = 20 * ActivationSeconds;

    private const double ShortestBlockSeconds = 2 * ActivationSeconds;
    private const double LongestBlockSeconds = 0.2;
    private const int MostInBlock = 256;
    private const double MostNumbersInBlock = 1 << 20;

    private readonly SolveHistory _history;
    private readonly List<(Queue<Pair> Pairs, double AtFirst)> _byHome;

    public PairQueue(IReadOnlyList<Pair> pairs, SolveHistory history)
    {
        _history = history;

        // With the slowest first, no core is left with a long solve when the others have finished.
        var ordered = pairs.Count <= MostSorted ? pairs.OrderByDescending(pair => history.LastSeconds(pair.Solve)) : pairs.AsEnumerable();
        _byHome = [.. ordered.GroupBy(pair => history.HomeOf(pair.Solve), (_, alike) => (new Queue<Pair>(alike), (double)alike.Count()))];
        Count = pairs.Count;
    }

    public int Count { get; private set; }

    /// <summary>The pairs of the next grain. They have one home, and the same candidates.</summary>
    /// <param name="atOnce">
    /// How many grains are called at a time. Blocks shrink as the round ends, so that the silos finish together. Null where there can be only one.
    /// </param>
    public List<Pair> Take(int? atOnce)
    {
        var queue = _byHome.MaxBy(home => home.Pairs.Count / home.AtFirst).Pairs;
        List<Pair> block = [queue.Dequeue()];
        if (_history.Estimate(block[0].Solve) is ( < WorthAGrainSeconds and var seconds, var numbers))
        {
            var wanted = Math.Clamp(Count / (3 * atOnce) ?? Count, ShortestBlockSeconds / seconds, LongestBlockSeconds / seconds);
            var most = Math.Min(wanted, Math.Min(MostInBlock, MostNumbersInBlock / numbers));
            while (block.Count < most && queue.TryPeek(out var next) && next.Valuation == block[0].Valuation && next.Candidate == block[0].Candidate)
            {
                block.Add(queue.Dequeue());
            }
        }

        Count -= block.Count;
        return block;
    }
}
