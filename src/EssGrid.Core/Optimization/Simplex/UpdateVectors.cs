using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>A sparse vector for each position that an update has appended. They can be read one by one, and also across, by place.</summary>
internal sealed class UpdateVectors
{
    private readonly SparseMatrix _vectors = new();

    /// <summary>For each entry: the position of its vector, and the entry before it at the same place.</summary>
    private (int Position, int Earlier)[] _links = [];

    /// <summary>For each place, its last entry; or -1.</summary>
    private int[] _last = [];
    private int _firstPosition;

    /// <summary>The entries that have been read since the last reset.</summary>
    public long Work { get; private set; }

    public void Reset(int firstPosition, int places)
    {
        _vectors.Clear();
        Buffers.Reserve(ref _last, places).Fill(-1);
        (_firstPosition, Work) = (firstPosition, 0);
    }

    /// <summary>Copies the next position's vector, which counts only once it is <see cref="Link">linked</see>.</summary>
    public void Append(SparseVector vector)
    {
        foreach (var place in vector)
        {
            _vectors.Add(place, vector.Values[place]);
        }

        _vectors.EndLine();
    }

    public void Link()
    {
        while (_links.Length < _vectors.Count)
        {
            Buffers.Grow(ref _links);
        }

        var (line, places) = (_vectors.Lines - 1, _vectors.Indices);
        for (var entry = _vectors.Starts[line]; entry < _vectors.Count; entry++)
        {
            ref var last = ref _last[places[entry]];
            (_links[entry], last) = ((_firstPosition + line, last), entry);
        }
    }

    /// <summary>Takes a multiple of one position's vector from another vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(int position, double multiple, SparseVector from)
    {
        var line = position - _firstPosition;
        from.Subtract(multiple, _vectors, line);
        Work += _vectors.Starts[line + 1] - _vectors.Starts[line];
    }

    /// <summary>Adds, at each vector's position, a multiple of what that vector has at one place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProducts(int place, double multiple, SparseVector to)
    {
        for (var entry = _last[place]; entry >= 0; entry = _links[entry].Earlier)
        {
            to.Add(_links[entry].Position, multiple * _vectors.Values[entry]);
            Work += 2;
        }
    }
}
