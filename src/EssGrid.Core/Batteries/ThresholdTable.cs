using System.Numerics;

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
    public void Fill(StepCosts costs, PriceRanks charge, PriceRanks discharge, double toll)
    {
        // A tie puts the discharge first, so that a cycle that gains nothing is not made.
        _tie = 1e-12 * costs.PriceScale;
        MergePrices(charge.Distinct, discharge.Distinct, toll + _tie);
        Steps = costs.Steps;
        Stride = Count + Vector<double>.Count;
        Buffers.Reserve(ref _moves, Steps * Stride);
        for (var first = 0; first <= Count; first += Vector<double>.Count)
        {
            var columns = Vector<double>.Indices + new Vector<double>(first);
            int chargeBand = 0, dischargeBand = 0;
            for (var step = 0; step < Steps; step++)
            {
                var move = Vector<double>.Zero;
                foreach (var band in costs.Charge(step))
                {
                    var from = new Vector<double>(_chargeColumns[charge.Ranks[chargeBand++]]);
                    move += Vector.GreaterThanOrEqual<double>(columns, from) & new Vector<double>(band.Kwh);
                }

                foreach (var band in costs.Discharge(step))
                {
                    var until = new Vector<double>(_dischargeColumns[discharge.Ranks[dischargeBand++]]);
                    move -= Vector.LessThan<double>(columns, until) & new Vector<double>(band.Kwh);
                }

                move.CopyTo(_moves, (step * Stride) + first);
            }
        }
    }

    private void MergePrices(ReadOnlySpan<double> charge, ReadOnlySpan<double> discharge, double toll)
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
            _dischargeColumns[d] = Count == 0 ? 0 : Append(discharge[d], isDischarge: true);
        }

        _chargeColumns.AsSpan(c, charge.Length - c).Fill(double.PositiveInfinity);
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
