using System.Numerics.Tensors;
using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Consumer;

/// <summary>One day at the meter: equations (9) to (13).</summary>
/// <param name="Charges">For each step, a bit for each demand charge that it counts toward; empty where there are none.</param>
internal sealed record SiteDay(DateOnly? Date, double[] LoadKw, double[] PvKw, double[] BuyPerKwh, double[] SellPerKwh, ulong[] Charges)
{
    /// <summary>How many days of a year it stands for.</summary>
    public required double DaysPerYear { get; init; }

    public required bool SellsAllPv { get; init; }

    public int Steps => LoadKw.Length;

    public double StepHours => 24.0 / Steps;

    /// <summary>Whether wasting energy can pay. A negative price for PV does not make it, since PV can be curtailed.</summary>
    public bool HasNegativePrices => TensorPrimitives.Min<double>(BuyPerKwh) < 0;

    /// <summary>The mean of some days, each by its share of the year. What never varies, such as a tariff, stays exact.</summary>
    public static double[] Mean(IReadOnlyCollection<SiteDay> days, Func<SiteDay, double[]> series)
    {
        var first = series(days.First());
        var sum = new double[first.Length];
        var difference = new double[first.Length];
        foreach (var day in days)
        {
            TensorPrimitives.Subtract(series(day), first, difference);
            TensorPrimitives.MultiplyAdd(difference, day.DaysPerYear, sum, sum);
        }

        var weight = days.Sum(day => day.DaysPerYear);
        return [.. first.Zip(sum, (value, total) => value + (total / weight))];
    }

    /// <summary>The mean of what PV earns. A day that curtails earns 0, and the price stays negative only where no day earns.</summary>
    public static double[] MeanSellPerKwh(IReadOnlyCollection<SiteDay> days) =>
    [
        .. Mean(days, day => Array.ConvertAll(day.SellPerKwh, price => Math.Max(0, price)))
            .Zip(Mean(days, day => day.SellPerKwh), (earned, price) => earned > 0 ? earned : price),
    ];

    /// <summary>The PV that the site and the battery may use.</summary>
    public double OwnPvKw(int step) => SellsAllPv ? 0 : PvKw[step];

    /// <summary>What a kWh of PV that is not used earns: it is sold, or curtailed where selling would cost money.</summary>
    public double SparePvPerKwh(int step) => Math.Max(0, SellPerKwh[step]);

    public bool UsesPvFirst(int step) => BuyPerKwh[step] >= SparePvPerKwh(step);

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

    /// <summary>PV serves the site first, unless sparing it earns more than buying costs. Then it only keeps the peak down.</summary>
    public double PvUsedKw(int step, double demandKw, double mostBoughtKw) =>
        Math.Clamp(UsesPvFirst(step) ? demandKw : demandKw - mostBoughtKw, 0, OwnPvKw(step));

    /// <summary>
    /// The site's demand is met from the cheaper of PV and the grid, then from the other, then past the peak. Charging climbs
    /// that ladder from the load, and discharging descends it as far as 0, since the battery never exports.
    /// </summary>
    public void AddStep(StepCosts costs, int step, double mostBoughtKw, double penaltyPerKwh)
    {
        var load = LoadKw[step];
        var firstKw = UsesPvFirst(step) ? OwnPvKw(step) : mostBoughtKw;
        var bothKw = OwnPvKw(step) + mostBoughtKw;
        var first = Math.Min(BuyPerKwh[step], SparePvPerKwh(step));
        var second = Math.Max(BuyPerKwh[step], SparePvPerKwh(step));
        var third = second + penaltyPerKwh;
        double Above(double from, double to) => to > Math.Max(load, from) ? to - Math.Max(load, from) : 0;
        double Below(double from, double to) => Math.Max(0, Math.Min(load, to) - from);
        costs.AddStep(
            [new(Above(0, firstKw), first), new(Above(firstKw, bothKw), second), new(Above(bothKw, double.PositiveInfinity), third)],
            [new(Below(bothKw, load), third), new(Below(firstKw, bothKw), second), new(Below(0, firstKw), first)]);
    }
}
