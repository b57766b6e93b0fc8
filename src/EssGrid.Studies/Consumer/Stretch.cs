namespace EssGrid.Studies.Consumer;

/// <summary>Some of the battery's range of power, in one step or summed over several.</summary>
/// <param name="PerKw">What one more kW of battery adds to the width.</param>
internal readonly record struct Band(double WidthKw, int PerKw)
{
    public static Band operator +(Band a, Band b) => new(a.WidthKw + b.WidthKw, a.PerKw + b.PerKw);

    public static Band Of(double fromKw, double toKw, double powerKw) =>
        new(Math.Min(Math.Max(powerKw, fromKw), toKw) - fromKw, powerKw >= fromKw && powerKw < toKw ? 1 : 0);
}

/// <summary>
/// Steps of a day that a month's program takes as one. Where neighbours have the same prices and cannot set a peak, the battery
/// gains nothing by turning round between them, so only its level after the last matters. That leaves out most steps, and no optimum.
/// </summary>
internal struct Stretch
{
    public int LastStep;

    /// <summary>The demand charges whose peak it may set. A stretch with any is one step.</summary>
    public ulong Charges;

    /// <summary>With the battery at rest.</summary>
    public double BoughtKw;

    public Band ChargeFromPv;
    public Band ChargeFromGrid;
    public Band DischargeForGrid;
    public Band DischargeForPv;

    /// <summary>Cuts a day into stretches, for a battery of some power.</summary>
    /// <param name="lowestPeaksKw">For each demand charge, a peak that this battery cannot get below.</param>
    public static void Cut(SiteDay day, double powerKw, ReadOnlySpan<double> lowestPeaksKw, List<Stretch> stretches)
    {
        stretches.Clear();
        for (var step = 0; step < day.Steps; step++)
        {
            var next = Of(day, step, powerKw, day.MostBoughtKw(step, lowestPeaksKw));
            if (step > 0 && next.Continues(stretches[^1], day))
            {
                next.Absorb(stretches[^1]);
                stretches[^1] = next;
            }
            else
            {
                stretches.Add(next);
            }
        }
    }

    private static Stretch Of(SiteDay day, int step, double powerKw, double safeKw)
    {
        var netKw = day.LoadKw[step] - (day.UsesPvFirst(step) ? day.OwnPvKw(step) : 0);
        var boughtKw = Math.Max(0, netKw);
        var surplusKw = Math.Max(0, -netKw);
        return new()
        {
            LastStep = step,
            Charges = boughtKw + powerKw < safeKw ? 0 : day.Charges[step],
            BoughtKw = boughtKw,
            ChargeFromPv = Band.Of(0, surplusKw, powerKw),
            ChargeFromGrid = Band.Of(surplusKw, double.PositiveInfinity, powerKw),
            DischargeForGrid = Band.Of(0, boughtKw, powerKw),
            DischargeForPv = Band.Of(boughtKw, day.LoadKw[step], powerKw),
        };
    }

    /// <summary>Turning round does pay between a step that buys and one with PV to spare, and at a negative price.</summary>
    private readonly bool Continues(in Stretch before, SiteDay day) =>
        (Charges | before.Charges) == 0
        && (BoughtKw > 0) == (before.BoughtKw > 0)
        && day.BuyPerKwh[LastStep] == day.BuyPerKwh[before.LastStep]
        && day.SellPerKwh[LastStep] == day.SellPerKwh[before.LastStep]
        && day.BuyPerKwh[LastStep] >= 0;

    private void Absorb(in Stretch before)
    {
        ChargeFromPv += before.ChargeFromPv;
        ChargeFromGrid += before.ChargeFromGrid;
        DischargeForGrid += before.DischargeForGrid;
        DischargeForPv += before.DischargeForPv;
    }
}
