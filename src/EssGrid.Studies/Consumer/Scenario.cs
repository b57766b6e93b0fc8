using System.Numerics.Tensors;
using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Consumer;

/// <summary>Days that are valued together: one, or a month's where peaks tie them.</summary>
/// <param name="DemandCostPerKw">For each demand charge, what these days pay for a kW of their peak.</param>
internal sealed record Scenario(string Name, double Probability, SiteDay[] Days, double[] DemandCostPerKw)
{
    public bool HasDemandCharges => DemandCostPerKw.Length > 0;

    public bool HasNegativePrices { get; } = Days.Any(day => day.HasNegativePrices);

    /// <summary>The days' costs to a battery that must keep purchases within the given peaks, one for each demand charge.</summary>
    public StepCosts Costs(SiteDay day, BatteryType battery, ReadOnlySpan<double> peaksKw)
    {
        // Passing a peak in one step can cost no more than raising every peak for the month.
        var penaltyPerKwh = DemandCostPerKw.Sum() / day.StepHours;
        var costs = new StepCosts(day.StepHours, battery.ChargeEfficiency, battery.DischargeEfficiency);
        for (var step = 0; step < day.Steps; step++)
        {
            day.AddStep(costs, step, day.MostBoughtKw(step, peaksKw), penaltyPerKwh);
        }

        return costs;
    }
}

/// <summary>One day at the meter: equations (9) to (13).</summary>
/// <param name="Charges">For each step, a bit for each demand charge that it counts toward; empty where there are none.</param>
internal sealed record SiteDay(DateOnly? Date, double[] LoadKw, double[] PvKw, double[] BuyPerKwh, double[] SellPerKwh, ulong[] Charges)
{
    public int Steps => LoadKw.Length;

    public double StepHours => 24.0 / Steps;

    public bool HasNegativePrices => TensorPrimitives.Min<double>(BuyPerKwh) < 0 || TensorPrimitives.Min<double>(SellPerKwh) < 0;

    public bool CountsToward(int step, int charge) => (Charges[step] >> charge & 1) != 0;

    public double MostBoughtKw(int step, ReadOnlySpan<double> peaksKw)
    {
        var mostKw = double.PositiveInfinity;
        for (var charge = 0; charge < peaksKw.Length; charge++)
        {
            mostKw = CountsToward(step, charge) ? Math.Min(mostKw, peaksKw[charge]) : mostKw;
        }

        return mostKw;
    }

    /// <summary>PV serves the site first, unless selling it earns more than buying costs. Then it only keeps the peak down.</summary>
    public double PvUsedKw(int step, double demandKw, double mostBoughtKw) =>
        Math.Clamp(BuyPerKwh[step] >= SellPerKwh[step] ? demandKw : demandKw - mostBoughtKw, 0, PvKw[step]);

    /// <summary>
    /// The site's demand is met from the cheaper of PV and the grid, then from the other, then past the peak. Charging climbs
    /// that ladder from the load, and discharging descends it as far as 0, since the battery never exports.
    /// </summary>
    public void AddStep(StepCosts costs, int step, double mostBoughtKw, double penaltyPerKwh)
    {
        double load = LoadKw[step], buy = BuyPerKwh[step], sell = SellPerKwh[step];
        var (firstKw, first, second) = buy >= sell ? (PvKw[step], sell, buy) : (mostBoughtKw, buy, sell);
        var (bothKw, third) = (PvKw[step] + mostBoughtKw, second + penaltyPerKwh);
        double Above(double from, double to) => to > Math.Max(load, from) ? to - Math.Max(load, from) : 0;
        double Below(double from, double to) => Math.Max(0, Math.Min(load, to) - from);
        costs.AddStep(
            charge: [new(Above(0, firstKw), first), new(Above(firstKw, bothKw), second), new(Above(bothKw, double.PositiveInfinity), third)],
            discharge: [new(Below(bothKw, load), third), new(Below(firstKw, bothKw), second), new(Below(0, firstKw), first)]);
    }
}
