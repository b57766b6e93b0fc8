using System.Runtime.InteropServices;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>What a solution shows a period's program to lack. Only the most pressing of each hour come in at once.</summary>
internal sealed class Shortlist
{
    private const int FirstPerHour = 8;

    private readonly List<(int Hour, double Demerit, int Item)> _found = [];
    private readonly List<(int Hour, int Item)> _chosen = [];

    /// <summary>More in each round, so that a program that lacks much takes few rounds.</summary>
    public static int MostPerHour(int round) => FirstPerHour << Math.Min(round, 16);

    public void Note(int hour, double merit, int item) => _found.Add((hour, -merit, item));

    /// <summary>Empties the list. The answer holds until the next call.</summary>
    public ReadOnlySpan<(int Hour, int Item)> Take(int mostPerHour)
    {
        if (_found.Count > mostPerHour)
        {
            _found.Sort();
        }

        _chosen.Clear();
        for (var i = 0; i < _found.Count; i++)
        {
            if (i < mostPerHour || _found[i - mostPerHour].Hour != _found[i].Hour)
            {
                _chosen.Add((_found[i].Hour, _found[i].Item));
            }
        }

        _found.Clear();
        return CollectionsMarshal.AsSpan(_chosen);
    }
}
