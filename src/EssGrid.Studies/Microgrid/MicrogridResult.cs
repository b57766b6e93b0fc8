using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Microgrid;

public sealed record MicrogridResult : StudyResult
{
    public required MicrogridProblem Problem { get; init; }

    /// <summary>By rising capacity, from building nothing.</summary>
    public required ImmutableArray<CapacityAppraisal> Candidates { get; init; }

    /// <summary>The candidate with the highest static criterion.</summary>
    public required CapacityAppraisal Best { get; init; }

    public required CapacityAppraisal BestDynamic { get; init; }

    /// <summary>The best candidate or, where none pays, the one that would be first to pay as batteries get cheaper.</summary>
    public required CapacityAppraisal Featured { get; init; }

    /// <summary>The capacity above the best at which the static criterion reaches 0; null where none was found.</summary>
    public required double? ProfitBoundaryKwh { get; init; }

    /// <summary>The study itself, then each change to it.</summary>
    public required ImmutableArray<SensitivityCase> Sensitivity { get; init; }

    /// <summary>The featured battery on each day.</summary>
    public required ImmutableArray<DayOperation> Days { get; init; }

    /// <summary>The featured battery on the day whose saving is nearest to the mean.</summary>
    public required DaySchedule Schedule { get; init; }

    /// <summary>What the exact dispatch saves with the featured battery, where the study used the swarm.</summary>
    public required double? ExactDailySaving { get; init; }
}

/// <summary>One capacity over its life. The benefits less the costs are the static criterion.</summary>
/// <param name="CycleLifeYears">Infinite for a battery that never discharges.</param>
public sealed record CapacityAppraisal(
    double EnergyKwh,
    double PowerKw,
    DayOperation MeanDay,
    double CycleLifeYears,
    double LifeYears,
    double LifetimeSaving,
    double LifetimeSubsidy,
    double Investment,
    double LifetimeUpkeep,
    double DynamicCriterion)
{
    /// <summary>Equation (30).</summary>
    public double StaticCriterion => LifetimeSaving + LifetimeSubsidy - Investment - LifetimeUpkeep;

    /// <summary>The unit price at which the static criterion is 0.</summary>
    public double BreakEvenCostPerKwh => (LifetimeSaving + LifetimeSubsidy - LifetimeUpkeep) / EnergyKwh;
}

/// <summary>What one day, or the mean day, does to the bill and to the battery.</summary>
/// <param name="Saving">Equation (5), without the subsidy.</param>
/// <param name="DrawnKwh">The energy drawn from the cells.</param>
/// <param name="LifeLoss">The share of the cycle life that the day uses: equation (23).</param>
public readonly record struct DayOperation(double Saving, double DrawnKwh, double LifeLoss);

/// <param name="Day">Its index in the problem's series.</param>
/// <param name="BatteryKw">For each step, at the terminal, positive when charging.</param>
/// <param name="StateOfCharge">At the start of the day and at the end of each step.</param>
/// <param name="Depths">Of each discharge, as a share of the capacity.</param>
public sealed record DaySchedule(
    int Day,
    ImmutableArray<double> BatteryKw,
    ImmutableArray<double> PurchaseKw,
    ImmutableArray<double> CurtailedKw,
    ImmutableArray<double> StateOfCharge,
    ImmutableArray<double> Depths);

/// <summary>One row of the paper's Table 2, and the size that would be best in that row.</summary>
/// <param name="Featured">The study's featured capacity on these terms.</param>
public sealed record SensitivityCase(MarketTerms Terms, CapacityAppraisal Featured, CapacityAppraisal Best, double? ProfitBoundaryKwh);

/// <summary>What a sensitivity case may change.</summary>
/// <param name="Tariff">An index into the problem's tariffs.</param>
public sealed record MarketTerms(double CostPerKwh, int Tariff, double PriceScale, double SubsidyPerKwh);
