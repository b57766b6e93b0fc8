using EssGrid.Contracts.Valuing;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Valuing;

/// <summary>
/// One job's warm starts on one silo. When the silo's budget is spent no more are admitted, and none is evicted:
/// every round needs them all, so making room for one would only cost another.
/// </summary>
internal sealed class WarmStarts(WarmStartBudget budget) : IDisposable
{
    /// <summary>A slot keeps its bytes while its warm start is out with a solve.</summary>
    private readonly Dictionary<SolveKey, (IWarmStart? WarmStart, int Bytes)> _slots = [];
    private bool _isDisposed;

    /// <summary>Hands a warm start to one solve alone.</summary>
    public IWarmStart? Take(SolveKey key)
    {
        lock (_slots)
        {
            if (_slots.TryGetValue(key, out var slot))
            {
                _slots[key] = (null, slot.Bytes);
            }

            return slot.WarmStart;
        }
    }

    /// <returns>Whether there was a warm start, and room for it.</returns>
    public bool Keep(SolveKey key, IWarmStart? warmStart)
    {
        var bytes = warmStart?.Bytes ?? 0;
        lock (_slots)
        {
            _slots.Remove(key, out var earlier);
            if (warmStart is not null && !_isDisposed && budget.TryChange(bytes - earlier.Bytes))
            {
                _slots[key] = (warmStart, bytes);
                return true;
            }

            budget.TryChange(-earlier.Bytes);
            return false;
        }
    }

    public void Dispose()
    {
        lock (_slots)
        {
            _isDisposed = true;
            budget.TryChange(-_slots.Values.Sum(slot => (long)slot.Bytes));
            _slots.Clear();
        }
    }
}

/// <summary>The memory that all jobs on a silo may spend on warm starts.</summary>
internal sealed class WarmStartBudget(EngineOptions options)
{
    private readonly Lock _lock = new();

    public long SpentBytes { get; private set; }

    public bool TryChange(long bytes)
    {
        lock (_lock)
        {
            var fits = SpentBytes + bytes <= options.WarmStartBytes;
            SpentBytes += fits ? bytes : 0;
            return fits;
        }
    }
}
