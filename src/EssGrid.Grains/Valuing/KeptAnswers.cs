using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Valuing;

/// <summary>The pair grains of one job on one silo that have their answers. Each leaves once its round is stored, or memory is short.</summary>
internal sealed class KeptAnswers
{
    private const long MostBytes = 16 << 20;
    private const int BytesOfAGrain = 4096;

    private static readonly DeactivationReason Done = new(DeactivationReasonCode.ApplicationRequested, "Its answer is not needed again.");

    private readonly Queue<(IGrainContext Pair, int Round, long Bytes)> _oldestFirst = [];
    private int _droppedThrough;
    private long _bytes;

    public void Keep(IGrainContext pair, int round, SolveOutcome[] outcomes)
    {
        var bytes = BytesOfAGrain + (sizeof(double) * outcomes.Sum(outcome => (long)outcome.Summed.Length + outcome.Kept.Length));
        lock (_oldestFirst)
        {
            _oldestFirst.Enqueue((pair, round, bytes));
            _bytes += bytes;
            Trim();
        }
    }

    public void DropThrough(int round)
    {
        lock (_oldestFirst)
        {
            _droppedThrough = Math.Max(_droppedThrough, round);
            Trim();
        }
    }

    private void Trim()
    {
        while (_oldestFirst.TryPeek(out var oldest) && (oldest.Round <= _droppedThrough || _bytes > MostBytes))
        {
            _bytes -= _oldestFirst.Dequeue().Bytes;
            oldest.Pair.Deactivate(Done);
        }
    }
}
