using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// The plan for a feeder. Buses are the network file's numbers, money is a present value, and every figure comes from all days.
/// </summary>
/// <param name="Best">One bus and one first stage, and then the later stages that suit each growth pattern.</param>
/// <param name="OneStage">The best plan that buys in year 1 alone, priced over the same stages.</param>
/// <param name="Sites">The best plan at each bus that was on offer.</param>
public sealed record FeederResult(
    FeederStrategy Best,
    FeederStrategy OneStage,
    ImmutableArray<FeederStrategy> Sites,
    ImmutableArray<PatternOutcome> Patterns,
    FeederLimits Limits) : StudyResult;

/// <summary>A plan for each growth pattern, all with the same bus and the same first stage.</summary>
public sealed record FeederStrategy(ImmutableArray<FeederPlan> Plans)
{
    public int Bus => Plans[0].Bus;

    public BatterySize FirstStage => Plans[0].Stages[0].Bought;

    public bool MeetsLimits => Plans.All(plan => plan.MeetsLimits);

    /// <summary>In expectation over the patterns.</summary>
    public BenefitSplit Benefits => Plans.Aggregate(default(BenefitSplit), (sum, plan) => sum + (plan.Benefits * plan.Pattern.Probability));
}

/// <summary>What to buy under one growth pattern, and what comes of it.</summary>
/// <param name="VoltageShare">The share of the horizon's hours in which every bus is within its limits.</param>
/// <param name="Shortfall">How far the plan is from meeting (14) and (15), as a sum of shares; 0 where it meets them.</param>
public sealed record FeederPlan(
    GrowthPattern Pattern,
    int Bus,
    ImmutableArray<PlanStage> Stages,
    double VoltageShare,
    double WorstYearVoltageShare,
    double Shortfall)
{
    public bool MeetsLimits => Shortfall == 0;

    public BenefitSplit Benefits => Stages.Aggregate(default(BenefitSplit), (sum, stage) => sum + stage.Benefits);
}

/// <param name="Number">From 1.</param>
/// <param name="Total">All that has been bought up to this stage.</param>
/// <param name="Benefits">The earnings of the stage's years, with the investment and the surplus value of what it bought.</param>
public sealed record PlanStage(int Number, int FirstYear, int LastYear, BatterySize Bought, BatterySize Total, BenefitSplit Benefits);

/// <summary>The terms of equations (1) and (3).</summary>
public readonly record struct BenefitSplit(
    double Arbitrage, double FuelSaving, double Reliability, double Deferral, double SurplusValue, double Investment)
{
    public double Npv => Arbitrage + FuelSaving + Reliability + Deferral + SurplusValue - Investment;

    public static BenefitSplit operator +(BenefitSplit a, BenefitSplit b) => new(
        a.Arbitrage + b.Arbitrage,
        a.FuelSaving + b.FuelSaving,
        a.Reliability + b.Reliability,
        a.Deferral + b.Deferral,
        a.SurplusValue + b.SurplusValue,
        a.Investment + b.Investment);

    public static BenefitSplit operator *(BenefitSplit a, double factor) => new(
        a.Arbitrage * factor,
        a.FuelSaving * factor,
        a.Reliability * factor,
        a.Deferral * factor,
        a.SurplusValue * factor,
        a.Investment * factor);
}

/// <param name="Plan">This pattern's part of <see cref="FeederResult.Best"/>.</param>
/// <param name="Foresight">The best plan for a planner who knows that this pattern will come: the paper's Table 2.</param>
/// <param name="OnAllDays">The same as <paramref name="Plan"/>.</param>
public sealed record PatternOutcome(
    FeederPlan Plan,
    FeederPlan Foresight,
    FeederPlan WithoutStorage,
    FeederPlan? OnAllDays,
    GrowthCurve Curve,
    ImmutableArray<YearOutcome> Years)
{
    /// <summary><see cref="Plan"/> as the search saw it; null where the search was on all days.</summary>
    public FeederPlan? OnTypicalDays { get; init; }
}

/// <summary>One year under the plan: the paper's Table 3, and its Figures 10 and 11.</summary>
/// <param name="Adequacy">The mean index adequacy in kW for 1, 2, 3… clusters, where it chose their count.</param>
/// <param name="PeakDay">The day of the year's highest substation power without storage.</param>
public sealed record YearOutcome(
    int Year,
    BatterySize InService,
    int TypicalDays,
    YearExtremes WithoutStorage,
    YearExtremes WithStorage,
    double MaxShavingKw,
    double MeanShiftKw,
    ImmutableArray<FeederHour> PeakDay,
    ImmutableArray<double> Adequacy)
{
    /// <summary>α in (11).</summary>
    public double PeakShavingRate => WithoutStorage.PeakKw > 0 ? 1 - (WithStorage.PeakKw / WithoutStorage.PeakKw) : 0;
}

public sealed record YearExtremes(double PeakKw, double ViolationHours, double MinVoltagePu, double MaxVoltagePu);

/// <summary>The substation's power with the load alone, with PV, and with PV and storage.</summary>
/// <param name="BatteryKw">Positive when charging.</param>
/// <param name="StateOfCharge">At the start of the hour; NaN without a battery.</param>
public sealed record FeederHour(double LoadOnlyKw, double WithoutStorageKw, double WithStorageKw, double BatteryKw, double StateOfCharge);
