using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>A stretch of power at the grid terminal with one price: what a kWh of charge costs, or what a kWh of discharge earns.</summary>
/// <param name="WidthKw">May be infinite. A band of no width is left out.</param>
public readonly record struct PowerBand(double WidthKw, double PricePerKwh);

/// <summary>The same, seen from the cells: the energy that it moves in one step, and the price of a stored kWh.</summary>
internal readonly record struct CellBand(double Kwh, double Price);

/// <summary>
/// What a battery's net power costs in each step of a day, piecewise linear and zero at rest. Fill it step by step;
/// <see cref="Clear"/> keeps its memory for the next day.
/// </summary>
public sealed class StepCosts(double stepHours, double chargeEfficiency, double dischargeEfficiency)
{
    private readonly List<CellBand> _charge = [];
    private readonly List<CellBand> _discharge = [];
    private readonly List<(int Charge, int Discharge)> _starts = [(0, 0)];

    public int Steps => _starts.Count - 1;

    /// <summary>Whether in every step each further kWh stored costs at least as much as the one before. Negative prices break this.</summary>
    public bool IsConvex => ConvexFromToll == 0;

    /// <summary>The least toll on each kWh drawn from the cells that makes every step convex; infinite where none does.</summary>
    internal double ConvexFromToll { get; private set; }

    /// <summary>The largest price of a stored kWh, whatever its sign: the scale for tolerances.</summary>
    internal double PriceScale { get; private set; }

    internal ReadOnlySpan<CellBand> AllCharge => CollectionsMarshal.AsSpan(_charge);

    internal ReadOnlySpan<CellBand> AllDischarge => CollectionsMarshal.AsSpan(_discharge);

    public void Clear()
    {
        _charge.Clear();
        _discharge.Clear();
        _starts.RemoveRange(1, Steps);
        ConvexFromToll = 0;
        PriceScale = 0;
    }

    /// <summary>Adds a step in which any power is bought and sold at one price.</summary>
    public void AddStep(double pricePerKwh) =>
        AddStep([new(double.PositiveInfinity, pricePerKwh)], [new(double.PositiveInfinity, pricePerKwh)]);

    /// <summary>Adds a step. Each side's bands are listed from rest outward, and the battery cannot go past the last.</summary>
    public void AddStep(ReadOnlySpan<PowerBand> charge, ReadOnlySpan<PowerBand> discharge)
    {
        AddSide(_charge, charge, chargeEfficiency, outward: 1);
        AddSide(_discharge, discharge, 1 / dischargeEfficiency, outward: -1);
        _starts.Add((_charge.Count, _discharge.Count));
        if (Charge(Steps - 1) is [var buy, ..] && Discharge(Steps - 1) is [var sell, ..] && sell.Price - buy.Price > 1e-13 * PriceScale)
        {
            ConvexFromToll = Math.Max(ConvexFromToll, sell.Price - buy.Price);
        }
    }

    /// <summary>The change in stored energy over one step at a terminal power, positive when charging.</summary>
    public double StoredKwh(double powerKw) => powerKw * stepHours * (powerKw > 0 ? chargeEfficiency : 1 / dischargeEfficiency);

    /// <summary>The inverse of <see cref="StoredKwh"/>.</summary>
    public double PowerKw(double storedKwh) => storedKwh / stepHours * (storedKwh > 0 ? 1 / chargeEfficiency : dischargeEfficiency);

    internal ReadOnlySpan<CellBand> Charge(int step) => AllCharge[_starts[step].Charge.._starts[step + 1].Charge];

    internal ReadOnlySpan<CellBand> Discharge(int step) => AllDischarge[_starts[step].Discharge.._starts[step + 1].Discharge];

    /// <summary>What a schedule of changes in stored energy costs, and draws from the cells.</summary>
    internal DispatchOutcome Price(ReadOnlySpan<double> movesKwh)
    {
        double cost = 0, drawnKwh = 0;
        for (var step = 0; step < Steps; step++)
        {
            var leftKwh = Math.Abs(movesKwh[step]);
            var charging = movesKwh[step] > 0;
            drawnKwh += charging ? 0 : leftKwh;
            foreach (var band in charging ? Charge(step) : Discharge(step))
            {
                var kwh = Math.Min(leftKwh, band.Kwh);
                cost += (charging ? kwh : -kwh) * band.Price;
                leftKwh -= kwh;
            }
        }

        return new(-cost, drawnKwh);
    }

    private void AddSide(List<CellBand> side, ReadOnlySpan<PowerBand> bands, double storedPerKwh, int outward)
    {
        var first = side.Count;
        foreach (var band in bands)
        {
            if (!(band.WidthKw >= 0) || !double.IsFinite(band.PricePerKwh))
            {
                throw new ArgumentException($"A band needs a width of 0 or more and a finite price, but is {band}.", nameof(bands));
            }

            if (band.WidthKw > 0)
            {
                var price = band.PricePerKwh / storedPerKwh;
                PriceScale = Math.Max(PriceScale, Math.Abs(price));
                if (side.Count > first && (price - side[^1].Price) * outward < 0)
                {
                    ConvexFromToll = double.PositiveInfinity;
                }

                side.Add(new(band.WidthKw * stepHours * storedPerKwh, price));
            }
        }
    }
}
