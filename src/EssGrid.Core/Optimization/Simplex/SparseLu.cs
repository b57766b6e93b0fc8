using System.Numerics;
using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// The LU factors of a sparse square matrix, which need be neither symmetric nor definite.
/// Vectors are indexed by pivot position: see <see cref="PositionOfRow"/> and <see cref="ColumnAt"/>.
/// </summary>
internal sealed class SparseLu
{
    private readonly Elimination _elimination = new();
    private readonly SparseMatrix _lowerByRows = new();
    private readonly SparseMatrix _upperByColumns = new();

    public int[] PositionOfRow => _elimination.PositionOfRow;

    public int[] RowAt => _elimination.RowAt;

    /// <summary>The column at each position, or -1 where the rank fell short and that row's unit column stands in.</summary>
    public int[] ColumnAt => _elimination.ColumnAt;

    public int Count => _lowerByRows.Count + _upperByColumns.Count + _lowerByRows.Lines;

    /// <summary>Factors as many of the columns as are independent. There may be more or fewer of them than rows.</summary>
    public void Factor(SparseMatrix columns, int rows)
    {
        _elimination.Run(columns, rows);
        _lowerByRows.SetToTransposeOf(_elimination.Lower, rows);
        _upperByColumns.SetToTransposeOf(_elimination.Upper, rows);
    }

    /// <summary>Takes a position's row and column out of U: every solve then leaves 0 there.</summary>
    public void Vacate(int position) => _elimination.InversePivots[position] = 0;

    public void SolveLower(SparseVector vector) => Ascend(_elimination.Lower, null, vector);

    public void SolveUpper(SparseVector vector) => Descend(_upperByColumns, _elimination.InversePivots, vector);

    public void SolveUpperTransposed(SparseVector vector) => Ascend(_elimination.Upper, _elimination.InversePivots, vector);

    public void SolveLowerTransposed(SparseVector vector) => Descend(_lowerByRows, null, vector);

    /// <summary>Solves for many dense right-hand sides at once. Each position holds <paramref name="width"/> vectors, side by side.</summary>
    public void Solve(Span<Vector<double>> block, int width)
    {
        var size = _lowerByRows.Lines;
        for (var k = 0; k < size; k++)
        {
            Substitute(_lowerByRows, k, 1, block, width);
        }

        for (var k = size - 1; k >= 0; k--)
        {
            Substitute(_elimination.Upper, k, _elimination.InversePivots[k], block, width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Substitute(SparseMatrix byRows, int k, double scale, Span<Vector<double>> block, int width)
    {
        var (indices, values, first, end) = (byRows.Indices, byRows.Values, byRows.Starts[k], byRows.Starts[k + 1]);
        for (var lane = 0; lane < width; lane++)
        {
            var sum = block[(k * width) + lane];
            for (var at = first; at < end; at++)
            {
                sum -= values[at] * block[(indices[at] * width) + lane];
            }

            block[(k * width) + lane] = sum * scale;
        }
    }

    private static void Ascend(SparseMatrix triangle, double[]? scales, SparseVector vector)
    {
        var bits = vector.Bits[..((triangle.Lines + 63) >> 6)];
        for (var word = SparseVector.NextWord(bits, 0); word < bits.Length; word = SparseVector.NextWord(bits, word + 1))
        {
            for (var left = bits[word]; left != 0;)
            {
                var bit = BitOperations.TrailingZeroCount(left);
                Eliminate(triangle, scales, vector, bits, (word << 6) + bit);
                left = bits[word] & (~1UL << bit);
            }
        }
    }

    private static void Descend(SparseMatrix triangle, double[]? scales, SparseVector vector)
    {
        var bits = vector.Bits[..((triangle.Lines + 63) >> 6)];
        for (var word = bits.Length - 1; word >= 0; word--)
        {
            if (bits[word] == 0 && (word = bits[..word].LastIndexOfAnyExcept(0UL)) < 0)
            {
                return;
            }

            for (var left = bits[word]; left != 0;)
            {
                var bit = BitOperations.Log2(left);
                Eliminate(triangle, scales, vector, bits, (word << 6) + bit);
                left = bits[word] & ((1UL << bit) - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(SparseMatrix triangle, double[]? scales, SparseVector vector, Span<ulong> bits, int k)
    {
        var x = vector.Values;
        var value = scales is null ? x[k] : x[k] * scales[k];
        if (Math.Abs(value) < SparseVector.Negligible)
        {
            x[k] = 0;
            bits[k >> 6] &= ~(1UL << k);
            return;
        }

        x[k] = value;
        vector.Subtract(value, triangle, k);
    }
}
