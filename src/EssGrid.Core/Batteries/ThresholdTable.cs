using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>
/// A convex day, cut at the slopes of its costs. Column c stands for a value of stored energy between
/// <c>Prices[c − 1]</c> and <c>Prices[c]</c>, and holds for each step the move that would pay at that value, battery limits aside.
/// Bands that can never pay (selling below every purchase, buying above every sale) have no column.
/// </summary>
internal sealed class ThresholdTable
{
    private double[] _moves = [];
    private double[] _prices = [];
    private bool[] _isDischarge = [];
    private double[] _chargeColumns = [];
    private double[] _dischargeColumns = [];
    private double _tie;
    private double _leastToll;
    private double _tollTooHigh;

    /// <summary>How many prices there are. The columns are 0 to this: the first only discharges and the last only charges.</summary>
    public int Count { get; private set; }

    /// <summary>The distance between two steps' rows, with room to read a whole vector from any column.</summary>
    public int Stride { get; private set; }

    public int Steps { get; private set; }

    public ReadOnlySpan<double> Moves => _moves.AsSpan(0, Steps * Stride);

    /// <summary>Without the toll, but in the order that the toll gives.</summary>
    public ReadOnlySpan<double> Prices => _prices.AsSpan(0, Count);

    public ReadOnlySpan<bool> IsDischarge => _isDischarge.AsSpan(0, Count);

    /// <summary>Whether another toll leaves the prices in the same order, and so gives this same table.</summary>
    public bool Holds(double toll) => toll + _tie >= _leastToll && toll + _tie < _tollTooHigh;

    /// <param name="toll">Taken off what each kWh drawn from the cells earns.</param>
    /// <param name="keepsAllBands">For a day that ends at another level, which may have to use a band that does not pay.</param>
    public void Fill(StepCosts costs, PriceRanks charge, PriceRanks discharge, double toll, bool keepsAllBands = false)
    {
        // A tie puts the discharge first, so that a cycle that gains nothing is not made.
        _tie = 1e-12 * costs.PriceScale;
        MergePrices(charge.Distinct, discharge.Distinct, toll + _tie, keepsAllBands);
        Steps = costs.Steps;
        Stride = Count + Vector<double>.Count;
        Buffers.Reserve(ref _moves, Steps * Stride);
        int chargeBand = 0, dischargeBand = 0;
        for (var step = 0; step < Steps; step++)
        {
            var row = MemoryMarshal.Cast<double, Vector<double>>(_moves.AsSpan(step * Stride, Stride));
            row.Clear();
            foreach (var band in costs.Charge(step))
            {
                Add(row, _chargeColumns[charge.Ranks[chargeBand++]], kwhBefore: 0, kwhFrom: band.Kwh);
            }

            foreach (var band in costs.Discharge(step))
            {
                Add(row, _dischargeColumns[discharge.Ranks[dischargeBand++]], kwhBefore: -band.Kwh, kwhFrom: 0);
            }
        }
    }

    /// <summary>Adds one amount to the columns before some column, and another from that one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<Vector<double>> row, double column, double kwhBefore, double kwhFrom)
    {
        var offsets = Vector<double>.Indices - new Vector<double>(column);
        foreach (ref var moves in row)
        {
            moves += Vector.ConditionalSelect(Vector.LessThan<double>(offsets, default), new(kwhBefore), new(kwhFrom));
            offsets += new Vector<double>(Vector<double>.Count);
        }
    }

    private void MergePrices(ReadOnlySpan<double> charge, ReadOnlySpan<double> discharge, double toll, bool keepsAllBands)
    {
        Buffers.Reserve(ref _prices, charge.Length + discharge.Length);
        Buffers.Reserve(ref _isDischarge, charge.Length + discharge.Length);
        Buffers.Reserve(ref _chargeColumns, charge.Length);
        Buffers.Reserve(ref _dischargeColumns, discharge.Length);
        (Count, _leastToll, _tollTooHigh) = (0, double.NegativeInfinity, double.PositiveInfinity);
        var c = 0;
        for (var d = 0; d < discharge.Length; d++)
        {
            for (; c < charge.Length && toll < discharge[d] - charge[c]; c++)
            {
                _chargeColumns[c] = Append(charge[c], isDischarge: false);
            }

            _tollTooHigh = c > 0 ? Math.Min(_tollTooHigh, discharge[d] - charge[c - 1]) : _tollTooHigh;
            _leastToll = c < charge.Length ? Math.Max(_leastToll, discharge[d] - charge[c]) : _leastToll;
            _dischargeColumns[d] = Count == 0 && !keepsAllBands ? 0 : Append(discharge[d], isDischarge: true);
        }

        for (; c < charge.Length; c++)
        {
            _chargeColumns[c] = keepsAllBands ? Append(charge[c], isDischarge: false) : double.PositiveInfinity;
        }
    }

    private int Append(double price, bool isDischarge)
    {
        _prices[Count] = price;
        _isDischarge[Count] = isDischarge;
        return ++Count;
    }
}

/// <summary>The distinct prices of some bands in rising order, and each band's place among them.</summary>
internal sealed class PriceRanks
{
    private double[] _distinct = [];
    private int[] _ranks = [];
    private int _count;

    public ReadOnlySpan<double> Distinct => _distinct.AsSpan(0, _count);

    public ReadOnlySpan<int> Ranks => _ranks;

    public void Fill(ReadOnlySpan<CellBand> bands)
    {
        Buffers.Reserve(ref _distinct, bands.Length);
        Buffers.Reserve(ref _ranks, bands.Length);
        _count = 0;
        foreach (var band in bands)
        {
            var place = ~Distinct.BinarySearch(band.Price);
            if (place >= 0)
            {
                Array.Copy(_distinct, place, _distinct, place + 1, _count++ - place);
                _distinct[place] = band.Price;
            }
        }

        for (var i = 0; i < bands.Length; i++)
        {
            _ranks[i] = Distinct.BinarySearch(bands[i].Price);
        }
    }
}
