using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The bounds, statuses and reduced costs of the columns and slacks, and the pivot row over them.
/// The pivot row is worked on a SIMD block at a time, and only in the blocks that it reaches.
/// </summary>
internal sealed class Variables
{
    private const double PivotTolerance = 1e-9;

    private double[] _lower = [];
    private double[] _upper = [];
    private double[] _directions = [];
    private double[] _reducedCosts = [];
    private double[] _pivotRow = [];
    private BasisStatus[] _statuses = [];
    private byte[] _reached = [];
    private int[] _blocks = [];
    private int _blockCount;
    private int _reachedBytes;

    public int Count { get; private set; }

    public double[] Lower => _lower;

    public double[] Upper => _upper;

    /// <summary>The way that each can move: up (1), down (-1), or neither because it is basic or fixed.</summary>
    public double[] Directions => _directions;

    public double[] ReducedCosts => _reducedCosts;

    public double[] PivotRow => _pivotRow;

    public BasisStatus[] Statuses => _statuses;

    public void Reset(int count)
    {
        Count = count;
        _reachedBytes = ((count / Vector<double>.Count / 32) + 1) * 32;
        var padded = _reachedBytes * Vector<double>.Count;
        Buffers.Reserve(ref _lower, count);
        Buffers.Reserve(ref _upper, count);
        Buffers.Reserve(ref _statuses, count);
        Buffers.Reserve(ref _blocks, _reachedBytes);
        Buffers.Reserve(ref _directions, padded)[count..].Clear();
        Buffers.Reserve(ref _reducedCosts, padded)[count..].Clear();
        Buffers.Reserve(ref _reached, _reachedBytes);

        // The pivot row and its marks are all zero between pivots, and so is a new array.
        Buffers.Reserve(ref _pivotRow, padded);
    }

    /// <summary>Its value while it is not basic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bound(int j) => _statuses[j] == BasisStatus.AtUpper ? _upper[j] : _lower[j];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Become(int j, BasisStatus status)
    {
        _statuses[j] = status;
        _directions[j] = _lower[j] == _upper[j] ? 0 : ((ReadOnlySpan<double>)[0, 1, -1, 0])[(int)status];
    }

    public void Flip(int j) => Become(j, _statuses[j] == BasisStatus.AtLower ? BasisStatus.AtUpper : BasisStatus.AtLower);

    /// <summary>Adds a multiple of a row of the matrix to the pivot row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToPivotRow(double multiplier, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        ref var row = ref MemoryMarshal.GetArrayDataReference(_pivotRow);
        ref var reached = ref MemoryMarshal.GetArrayDataReference(_reached);
        values = values[..indices.Length];
        for (var at = 0; at < indices.Length; at++)
        {
            var j = (uint)indices[at];
            Unsafe.Add(ref row, j) += multiplier * values[at];
            Unsafe.Add(ref reached, j / (uint)Vector<double>.Count) = byte.MaxValue;
        }
    }

    /// <summary>Offers the test each variable whose move would take the leaving one towards its bound.</summary>
    /// <param name="sign">1 where that one is too high, -1 where it is too low.</param>
    public void OfferTo(RatioTest test, double sign)
    {
        GatherBlocks();
        ref var directions = ref MemoryMarshal.GetArrayDataReference(_directions);
        ref var reducedCosts = ref MemoryMarshal.GetArrayDataReference(_reducedCosts);
        ref var row = ref MemoryMarshal.GetArrayDataReference(_pivotRow);
        var furthest = new Vector<double>(test.Furthest);
        foreach (var first in _blocks.AsSpan(0, _blockCount))
        {
            var direction = Vector.LoadUnsafe(ref directions, (nuint)first);
            var pivot = sign * direction * Vector.LoadUnsafe(ref row, (nuint)first);
            var slack = direction * Vector.LoadUnsafe(ref reducedCosts, (nuint)first);
            if ((Vector.GreaterThan(pivot, new(PivotTolerance)) & Vector.LessThan(slack, furthest * pivot)) != Vector<long>.Zero)
            {
                OfferBlock(test, sign, first);
                furthest = new(test.Furthest);
            }
        }
    }

    /// <summary>Takes a multiple of the pivot row from the reduced costs, and clears it.</summary>
    public void TakeDualStep(double step)
    {
        ref var reducedCosts = ref MemoryMarshal.GetArrayDataReference(_reducedCosts);
        ref var row = ref MemoryMarshal.GetArrayDataReference(_pivotRow);
        foreach (var first in _blocks.AsSpan(0, _blockCount))
        {
            var stepped = Vector.LoadUnsafe(ref reducedCosts, (nuint)first) - (step * Vector.LoadUnsafe(ref row, (nuint)first));
            stepped.StoreUnsafe(ref reducedCosts, (nuint)first);
            Vector<double>.Zero.StoreUnsafe(ref row, (nuint)first);
        }
    }

    private void OfferBlock(RatioTest test, double sign, int first)
    {
        for (var j = first; j < first + Vector<double>.Count; j++)
        {
            var (pivot, slack) = (sign * _directions[j] * _pivotRow[j], _directions[j] * _reducedCosts[j]);
            if ((pivot > PivotTolerance) & (slack < test.Furthest * pivot))
            {
                test.Offer(j, slack / pivot, pivot, _upper[j] - _lower[j]);
            }
        }
    }

    private void GatherBlocks()
    {
        var (blocks, count) = (_blocks, 0);
        var marks = _reached.AsSpan(0, _reachedBytes);
        var words = MemoryMarshal.Cast<byte, ulong>(marks);
        for (var word = SparseVector.NextWord(words, 0); word < words.Length; word = SparseVector.NextWord(words, word + 1))
        {
            var first = (word & ~3) * sizeof(ulong);
            var some = marks.Slice(first, Vector256<byte>.Count);
            for (var bits = Vector256.Create<byte>(some).ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                blocks[count++] = (first + BitOperations.TrailingZeroCount(bits)) * Vector<double>.Count;
            }

            Vector256<byte>.Zero.CopyTo(some);
            word |= 3;
        }

        _blockCount = count;
    }
}
