using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// Days that are valued together: one, or a month's where peaks tie them. The battery ends them at the level at which it began.
/// </summary>
/// <param name="DemandCostPerKw">For each demand charge, what these days pay for a kW of their peak.</param>
internal sealed record Scenario(string Name, double Probability, SiteDay[] Days, double[] DemandCostPerKw)
{
    public int Steps => Days.Length * Days[0].Steps;

    public bool HasDemandCharges => DemandCostPerKw.Length > 0;

    /// <summary>What an amount of this scenario adds to that of the mean day.</summary>
    public double DailyWeight => Probability / Days.Length;

    public bool HasNegativePrices { get; } = Days.Any(day => day.HasNegativePrices);

    /// <summary>For each demand charge, the highest load less PV in its hours.</summary>
    public double[] HighestNetKw => field ??=
    [
        .. DemandCostPerKw.Select((_, charge) => Days.Max(day => Enumerable.Range(0, day.Steps)
            .Max(step => day.CountsToward(step, charge) ? day.LoadKw[step] - day.OwnPvKw(step) : 0))),
    ];

    /// <summary>Each set of two or more demand charges that some step counts toward.</summary>
    public ulong[] OverlappingCharges =>
        field ??= [.. Days.SelectMany(day => day.Charges).Distinct().Where(set => ulong.PopCount(set) > 1)];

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
