using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>A dense array with a bit for each place that may be non-zero, so that work follows the non-zeros, in order.</summary>
internal sealed class SparseVector
{
    /// <summary>Less is taken to be rounding.</summary>
    public const double Negligible = 1e-14;

    private double[] _values = [];
    private ulong[] _bits = [];
    private int _words;

    public double[] Values => _values;

    public Span<ulong> Bits => _bits.AsSpan(0, _words);

    /// <summary>A length, rounded up to where a word of the bits ends.</summary>
    public static int WholeWords(int length) => (length + 63) & ~63;

    public void Reset(int length)
    {
        _words = (length + 63) / 64;
        Buffers.Zeroed(ref _values, length);
        Buffers.Zeroed(ref _bits, _words);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        _values[index] += value;
        _bits[index >> 6] |= 1UL << index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AddUnlessNegligible(int index, double value)
    {
        var counts = !(Math.Abs(value) < Negligible);
        if (counts)
        {
            Add(index, value);
        }

        return counts;
    }

    /// <summary>Returns a value, and leaves 0 in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int index)
    {
        var value = _values[index];
        _values[index] = 0;
        _bits[index >> 6] &= ~(1UL << index);
        return value;
    }

    /// <summary>The first place, from one on, that may be non-zero; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int from)
    {
        var word = from >> 6;
        if (word < _words && _bits[word] >> from is not 0 and var rest)
        {
            return from + BitOperations.TrailingZeroCount(rest);
        }

        word = NextWord(Bits, word + 1);
        return word < _words ? (word << 6) + BitOperations.TrailingZeroCount(_bits[word]) : -1;
    }

    /// <summary>The first word, from one on, that has a bit set; or else one past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextWord(ReadOnlySpan<ulong> words, int from)
    {
        if (from >= words.Length || words[from] != 0)
        {
            return from;
        }

        return words[from..].IndexOfAnyExcept(0UL) is >= 0 and var skipped ? from + skipped : words.Length;
    }

    /// <summary>Sets the bits after the values were written directly.</summary>
    public void MarkNonZeros(int length)
    {
        var values = _values.AsSpan(0, length);
        for (var word = 0; word < _words; word++)
        {
            var bits = 0UL;
            for (int index = word << 6, end = Math.Min(index + 64, values.Length); index < end; index++)
            {
                bits |= (values[index] != 0 ? 1UL : 0) << index;
            }

            _bits[word] = bits;
        }
    }

    /// <summary>Takes a multiple of a line of a matrix from this vector. The matrix's indices are trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(double multiple, SparseMatrix matrix, int line)
    {
        ref var x = ref MemoryMarshal.GetArrayDataReference(_values);
        ref var bits = ref MemoryMarshal.GetArrayDataReference(_bits);
        ref var indices = ref MemoryMarshal.GetArrayDataReference(matrix.Indices);
        ref var values = ref MemoryMarshal.GetArrayDataReference(matrix.Values);
        for (nint at = matrix.Starts[line], end = matrix.Starts[line + 1]; at < end; at++)
        {
            var index = (uint)Unsafe.Add(ref indices, at);
            Unsafe.Add(ref x, index) -= multiple * Unsafe.Add(ref values, at);
            Unsafe.Add(ref bits, index >> 6) |= 1UL << (int)index;
        }
    }

    public void Clear()
    {
        foreach (var index in this)
        {
            _values[index] = 0;
        }

        Bits.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SetBits GetEnumerator() => new(Bits);
}

/// <summary>The places of the bits that are set, in rising order.</summary>
internal ref struct SetBits(ReadOnlySpan<ulong> words)
{
    private readonly ReadOnlySpan<ulong> _words = words;
    private int _word = -1;
    private ulong _left;

    public int Current { get; private set; }

    public readonly SetBits GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_left == 0)
        {
            _word = SparseVector.NextWord(_words, _word + 1);
            if (_word >= _words.Length)
            {
                return false;
            }

            _left = _words[_word];
        }

        Current = (_word << 6) + BitOperations.TrailingZeroCount(_left);
        _left &= _left - 1;
        return true;
    }
}
