using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

public enum BasisStatus : byte
{
    /// <summary>Not in the last program that was solved.</summary>
    Absent,
    AtLower,
    AtUpper,
    Basic,
}

/// <summary>The status of columns and rows by a key of the caller's, so that it outlives a program whose shape changes.</summary>
public sealed class Basis
{
    private ulong[] _words = [];
    private int _length;

    public BasisStatus this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (BasisStatus)((_words[key >> 5] >> (2 * key)) & 3);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => _words[key >> 5] = (_words[key >> 5] & ~(3UL << (2 * key))) | ((ulong)value << (2 * key));
    }

    /// <summary>Makes so many keys absent.</summary>
    public void Reset(int keys) => Buffers.Zeroed(ref _words, _length = (keys + 31) / 32);

    /// <summary>Adds absent keys until there are at least so many.</summary>
    public void Extend(int keys)
    {
        var length = Math.Max(_length, (keys + 31) / 32);
        while (_words.Length < length)
        {
            Buffers.Grow(ref _words);
        }

        _words.AsSpan(_length..length).Clear();
        _length = length;
    }

    /// <summary>Whether so many keys in a row are all absent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllAbsent(int first, int count)
    {
        for (var end = first + count; first < end; first = (first | 31) + 1)
        {
            var bits = 2 * Math.Min(end - first, 32 - (first & 31));
            if (_words[first >> 5] >> (2 * first) << (64 - bits) != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A compact copy: a bit for each word, then the words that are not empty.</summary>
    /// <param name="spare">Is reused if it is long enough.</param>
    public ulong[] Pack(ulong[]? spare)
    {
        var next = (_length + 63) / 64;
        var size = next + _length - _words.AsSpan(0, _length).Count(0UL);
        var packed = spare?.Length >= size ? spare : new ulong[size + (size / 8)];
        packed.AsSpan(0, next).Clear();
        for (var word = 0; word < _length; word++)
        {
            if (_words[word] != 0)
            {
                packed[word >> 6] |= 1UL << word;
                packed[next++] = _words[word];
            }
        }

        return packed;
    }

    public void Unpack(int keys, ReadOnlySpan<ulong> packed)
    {
        Reset(keys);
        var next = (_length + 63) / 64;
        foreach (var word in new SetBits(packed[..next]))
        {
            _words[word] = packed[next++];
        }
    }
}
