using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>A padded row of hours for some few of many columns, or rows, of a statement. Its memory is reused.</summary>
internal sealed class SparseHours<T>(int count, int hours)
    where T : struct
{
    private readonly int _stride = Lanes.Padded(hours);
    private readonly List<int> _present = [];

    /// <summary>Where each row ends in the cells; 0 where there is none.</summary>
    private readonly int[] _ends = new int[count];
    private T[] _cells = [];

    /// <summary>The indices that have a row, in the order in which they got it.</summary>
    public ReadOnlySpan<int> Present => CollectionsMarshal.AsSpan(_present);

    /// <summary>Empty where there is no row.</summary>
    public Span<T> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _ends[index] is > 0 and var end ? _cells.AsSpan(end - _stride, _stride) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int index) => _ends[index] > 0;

    /// <summary>Gives an index a row, or resets the one that it has. That voids all spans taken before.</summary>
    public Span<T> Start(int index, T value = default)
    {
        if (!Has(index))
        {
            _present.Add(index);
            _ends[index] = _present.Count * _stride;
            if (_cells.Length < _ends[index])
            {
                Array.Resize(ref _cells, 2 * _ends[index]);
            }
        }

        var row = this[index];
        row.Fill(value);
        return row;
    }

    public void Clear()
    {
        foreach (var index in Present)
        {
            _ends[index] = 0;
        }

        _present.Clear();
    }
}
