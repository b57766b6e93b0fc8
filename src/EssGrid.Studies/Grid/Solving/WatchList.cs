using System.Runtime.InteropServices;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// The flow limits that a path's periods watch. With outages there are far too many to give each its basis keys, so a limit borrows a
/// slot of keys, past all others, for as long as it is watched in some hour.
/// </summary>
/// <param name="firstKey">That of the first slot.</param>
internal sealed class WatchList(Basis basis, int firstKey, int periods, int longestHours)
{
    private const int Free = -1;

    private readonly int _keysOfSlot = Statement.KeysOfElasticLimit * longestHours;
    private readonly List<Watch>[] _ofPeriod = [.. Enumerable.Range(0, periods).Select(_ => new List<Watch>())];
    private readonly Stack<int> _freeKeys = [];

    public Basis Basis => basis;

    /// <summary>How many keys the basis has.</summary>
    public int Keys { get; private set; }

    /// <summary>By rising limit.</summary>
    public ReadOnlySpan<Watch> Of(int period) => CollectionsMarshal.AsSpan(_ofPeriod[period]);

    public bool Has(int period, int limit, int hour) =>
        Of(period).BinarySearch(new Watch(limit, 0)) is >= 0 and var found && basis[_ofPeriod[period][found].Key + hour] != BasisStatus.Absent;

    /// <summary>The key of a limit's first hour. It is lent a slot if it has none.</summary>
    public int KeyOf(int period, int limit)
    {
        var found = Of(period).BinarySearch(new Watch(limit, 0));
        if (found >= 0)
        {
            return _ofPeriod[period][found].Key;
        }

        if (!_freeKeys.TryPop(out var key))
        {
            key = Keys;
            Keys = checked(Keys + _keysOfSlot);
            basis.Extend(Keys);
        }

        _ofPeriod[period].Insert(~found, new(limit, key));
        return key;
    }

    /// <summary>Takes back the slots whose keys are all absent.</summary>
    public void Reclaim(int period)
    {
        var watches = _ofPeriod[period];
        for (var i = watches.Count - 1; i >= 0; i--)
        {
            if (basis.AllAbsent(watches[i].Key, _keysOfSlot))
            {
                _freeKeys.Push(watches[i].Key);
                watches.RemoveAt(i);
            }
        }
    }

    /// <summary>For each slot, its period and its limit.</summary>
    public int[] Pack()
    {
        var slots = new int[2 * (Keys - firstKey) / _keysOfSlot];
        Array.Fill(slots, Free);
        for (var period = 0; period < periods; period++)
        {
            foreach (var (limit, key) in _ofPeriod[period])
            {
                var at = 2 * ((key - firstKey) / _keysOfSlot);
                slots[at] = period;
                slots[at + 1] = limit;
            }
        }

        return slots;
    }

    /// <summary>Leaves the basis to the caller.</summary>
    public void Unpack(ReadOnlySpan<int> slots)
    {
        Array.ForEach(_ofPeriod, watches => watches.Clear());
        _freeKeys.Clear();
        for (Keys = firstKey; !slots.IsEmpty; slots = slots[2..], Keys += _keysOfSlot)
        {
            if (slots[0] == Free)
            {
                _freeKeys.Push(Keys);
            }
            else
            {
                _ofPeriod[slots[0]].Add(new(slots[1], Keys));
            }
        }

        Array.ForEach(_ofPeriod, watches => watches.Sort());
    }
}

/// <param name="Key">That of its first hour. Those of its other hours follow, and then those for passing each of its sides.</param>
internal readonly record struct Watch(int Limit, int Key) : IComparable<Watch>
{
    public int CompareTo(Watch other) => Limit.CompareTo(other.Limit);
}
