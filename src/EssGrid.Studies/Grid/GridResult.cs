using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid;

/// <summary>
/// A storage plan and the evidence for it. Money and energy are expected values for a year, unless they belong to one scenario.
/// With stages, costs are present values over the horizon, and adequacy, dispatch and congestion are those of its last year.
/// </summary>
public sealed record GridResult : StudyResult
{
    public required double TotalCost { get; init; }

    /// <summary>No plan costs less than this on the study's paths. NaN, as is the gap, where a given plan was priced.</summary>
    public required double LowerBound { get; init; }

    public required double Gap { get; init; }

    public required double CostWithoutStorage { get; init; }

    public required CostParts Costs { get; init; }

    public required CostParts CostsWithoutStorage { get; init; }

    /// <summary>What is built, largest first.</summary>
    public required ImmutableArray<PlannedBattery> Plan { get; init; }

    /// <summary>Null unless an analysis asked for it.</summary>
    public StochasticValue? Value { get; init; }

    public required Adequacy Adequacy { get; init; }

    public required Adequacy AdequacyWithoutStorage { get; init; }

    /// <summary>Sun that a battery takes in and gives out in the same hour, which frees it of the reserve margin.</summary>
    public required double PassedThroughMwh { get; init; }

    public required ImmutableArray<ScenarioOutcome> Scenarios { get; init; }

    public required ImmutableArray<Iteration> Iterations { get; init; }

    public required ImmutableArray<DispatchHour> Dispatch { get; init; }

    /// <summary>The lines that ever reach their limit, most hours first.</summary>
    public required ImmutableArray<CongestedLine> Congestion { get; init; }

    public required ImmutableArray<Shortage> Shortages { get; init; }

    public required PathLayout Layout { get; init; }

    /// <summary>The first few paths.</summary>
    public required ImmutableArray<ImmutableArray<double>> SamplePaths { get; init; }

    /// <summary>Null where the paths were given.</summary>
    public PathBands? History { get; init; }

    /// <summary>Whether the plan was the user's, priced with no search.</summary>
    public bool PlanWasGiven { get; init; }

    /// <summary>Whether the batteries stand at buses and charge from the grid.</summary>
    public bool ChargesFromGrid { get; init; }

    /// <summary>The sites at which some year has all the power that the study allows.</summary>
    public int FullSites { get; init; }

    /// <summary>For every stage, site and technology, built or not.</summary>
    public ImmutableArray<MarginalValue> MarginalValues { get; init; } = [];

    /// <summary>Empty without stages.</summary>
    public ImmutableArray<YearsOutcome> Years { get; init; } = [];

    public RiskOutcome? Risk { get; init; }

    public ConfidenceBounds? Confidence { get; init; }

    /// <summary>One for each sample size that was solved; empty where only one was asked for.</summary>
    public ImmutableArray<CountOutcome> Counts { get; init; } = [];

    public ReductionOutcome? Reduction { get; init; }
}

/// <summary>The terms of the objective (1). They add up to the total cost.</summary>
public sealed record CostParts(
    double Investment,
    double Generation,
    double Reserve,
    double StorageOperation,
    double UnservedLoad,
    double UnmetReserve,
    double UnmetRenewable)
{
    /// <summary>The risk weight × (CVaR − mean) of the operating cost; 0 without risk.</summary>
    public double RiskPremium { get; init; }
}

/// <param name="Bus">The bus's number.</param>
public sealed record PlannedBattery(string Site, int Bus, string Technology, double PowerMw, double EnergyMwh, double AnnualCost)
{
    /// <summary>The year of its stage; null without stages.</summary>
    public int? Year { get; init; }

    /// <summary>The last year of the horizon that it serves; null without stages.</summary>
    public int? LastYear { get; init; }
}

/// <summary>What planning for uncertainty is worth. A figure is null unless its analysis was asked for.</summary>
public sealed record StochasticValue(double? Ev, double? Eev, double? Vss, double? WaitAndSee, double? Evpi);

/// <param name="RenewableShare">Wind, solar and discharge, over served demand.</param>
public sealed record Adequacy(
    double UnservedMwh,
    double LossOfLoadHours,
    double UnmetReserveMwh,
    double RenewableShortfallMwh,
    double CurtailedMwh,
    double RenewableShare);

public sealed record ScenarioOutcome(
    string Name,
    double Probability,
    double OperatingCost,
    double OperatingCostWithoutStorage,
    Adequacy Adequacy);

/// <param name="Cost">The total cost of the plan that this iteration tried.</param>
public sealed record Iteration(int Number, double LowerBound, double UpperBound, double Gap, double Cost, double PowerMw);

/// <summary>One hour's operation, averaged over the scenarios. Net load is demand less wind, sun and discharge fed to the grid.</summary>
public sealed record DispatchHour(
    string Period,
    int Hour,
    double DemandMw,
    double ThermalMw,
    double WindMw,
    double SolarMw,
    double ChargeMw,
    double DischargeMw,
    double StoredMwh,
    double CurtailedMw,
    double UnservedMw,
    double NetLoadMw,
    double NetLoadWithoutStorageMw);

/// <param name="ValuePerMwYear">What one more MW of rating would save in a year, at the margin.</param>
public sealed record CongestedLine(int FromBus, int ToBus, double LimitMw, double HoursPerYear, double ValuePerMwYear);

/// <summary>Reserve is short for a whole hour, and so has no bus; the renewable share for a whole path, and so has no hour either.</summary>
/// <param name="Mw">The shortage in that hour.</param>
/// <param name="MwhPerYear">What it amounts to in a year of that scenario.</param>
public sealed record Shortage(string Scenario, ShortageKind Kind, string? Period, int? Hour, int? Bus, double? Mw, double MwhPerYear)
{
    /// <summary>The first of the years that are operated alike; null without stages.</summary>
    public int? Year { get; init; }
}

public enum ShortageKind
{
    UnservedLoad,
    UnmetReserve,
    RenewableShortfall,
}
