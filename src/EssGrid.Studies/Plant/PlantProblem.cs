using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Plant;

/// <summary>What battery keeps a PV plant on its declared schedule most profitably (Zhang et al. 2022).</summary>
public sealed record PlantProblem(
    PlantHistory History,
    PlantMarket Market,
    PlantBattery Battery,
    PlantCandidates Candidates,
    ControllerOptions Controller,
    Holdout Holdout,
    long Seed);

/// <summary>Every series holds the same days, one after another, and none is negative.</summary>
/// <param name="Dates">Rising, and not always consecutive.</param>
/// <param name="ForecastsKw">
/// Each value is the forecast for its own step. One series serves every lead; or there is one for each step ahead, nearest first;
/// or there is none, and clear-sky persistence stands in.
/// </param>
/// <param name="ScheduleKw">Empty where the plant declares its forecast of one horizon ahead.</param>
public sealed record PlantHistory(
    double CapacityKw,
    ImmutableArray<DateOnly> Dates,
    int StepsPerDay,
    ImmutableArray<double> MeasuredKw,
    ImmutableArray<ImmutableArray<double>> ForecastsKw,
    ImmutableArray<double> ScheduleKw)
{
    /// <summary>The first days, from which persistence learns the clear sky. They are neither fitted nor priced.</summary>
    public const int PersistenceWarmUpDays = 3;

    /// <summary>The fewest days, after any warm-up, that can be split and fitted.</summary>
    public const int FewestDays = 14;

    public double StepHours() => 24.0 / StepsPerDay;

    public int WarmUpDays() => ForecastsKw.IsEmpty ? PersistenceWarmUpDays : 0;
}

/// <param name="PricePerKwh">For each step of the history, as is <paramref name="PenaltyPerKwh"/>.</param>
/// <param name="PenaltyPerKwh">Paid on energy that is scheduled and not delivered, besides the lost sale.</param>
public sealed record PlantMarket(ImmutableArray<double> PricePerKwh, ImmutableArray<double> PenaltyPerKwh, Surplus Surplus);

/// <summary>What becomes of output above the schedule.</summary>
public enum Surplus
{
    Curtailed,
    Paid,
}

/// <param name="LifeYears">The calendar life of the cells, and the life of the converter.</param>
/// <param name="ShallowDepth">The depth of cycle below which wear falls to 0.</param>
/// <param name="Discount">The yearly rate at which an investment is turned into a daily cost.</param>
public sealed record PlantBattery(
    double CostPerKw,
    double CostPerKwh,
    double UpkeepPerKwYear,
    double ChargeEfficiency,
    double DischargeEfficiency,
    double SocMin,
    double SocMax,
    double SocStart,
    double LifeYears,
    CycleLife CycleLife,
    double ShallowDepth,
    double Discount);

/// <summary>Every power is tried with every energy. Building nothing is tried besides.</summary>
public sealed record PlantCandidates(ImmutableArray<double> PowersKw, ImmutableArray<double> EnergiesKwh);

/// <param name="StepsAhead">The steps of a horizon after the present one.</param>
/// <param name="Samples">The error paths that are drawn, and then reduced to <paramref name="Scenarios"/>.</param>
/// <param name="WearCostPerKwh">What the controller pays for a kWh drawn from the cells. Null to find the best of a few.</param>
public sealed record ControllerOptions(
    int StepsAhead = 16,
    int Samples = 200,
    int Scenarios = 4,
    Reduction Reduction = Reduction.FastForward,
    bool Autocorrelation = true,
    double? WearCostPerKwh = null);

public enum Reduction
{
    FastForward,
    Backward,
}

/// <summary>The days that neither the error model nor the sizing sees.</summary>
public sealed record Holdout(double Share = 0.25, HeldOutDays Days = HeldOutDays.Spread);

public enum HeldOutDays
{
    /// <summary>Whole weeks through the history, so that every season is among them.</summary>
    Spread,
    Last,
}

/// <summary>What the controller believes about forecast errors: the paper's schemes 1 to 3.</summary>
public enum Scheme
{
    TimeDivided,
    Normal,
    Deterministic,
}
