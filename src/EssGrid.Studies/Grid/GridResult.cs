using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Reliability;

namespace EssGrid.Studies.Grid;

/// <summary>
/// A storage plan and the evidence for it. Money and energy are expected values for a year, unless they belong to one scenario.
/// With stages, costs are present values over the horizon, and adequacy, dispatch and congestion are those of its last year.
/// Where the future forks, all of these are expected values over its branches.
/// </summary>
public sealed record GridResult : StudyResult
{
    public required double TotalCost { get; init; }

    /// <summary>No plan costs less than this on the study's paths. NaN, as is the gap, where a given plan was priced.</summary>
    public required double LowerBound { get; init; }

    public required double Gap { get; init; }

    /// <summary>With the storage that exists. NaN, as is all else without storage, where the network then cannot balance.</summary>
    public required double CostWithoutStorage { get; init; }

    public required CostParts Costs { get; init; }

    public required CostParts CostsWithoutStorage { get; init; }

    /// <summary>What is built, largest first.</summary>
    public required ImmutableArray<PlannedBattery> Plan { get; init; }

    /// <summary>Null unless an analysis asked for it.</summary>
    public StochasticValue? Value { get; init; }

    public required Adequacy Adequacy { get; init; }

    public required Adequacy AdequacyWithoutStorage { get; init; }

    /// <summary>Energy that batteries take in and give out in the same hour, to spare the reserve margin or to use up a surplus.</summary>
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

    /// <summary>Null without long periods.</summary>
    internal Chronology? Chronology { get; init; }

    /// <summary>Null unless the adequacy analysis was asked for.</summary>
    internal ReliabilityOutcome? Reliability { get; init; }

    /// <summary>What is built besides batteries, largest first; null where nothing else may be.</summary>
    internal ImmutableArray<Addition>? Additions { get; init; }

    /// <summary>The best plan of the alternatives alone.</summary>
    internal ImmutableArray<Addition> AdditionsWithoutStorage { get; init; } = [];

    internal SecurityOutcome? Security { get; init; }

    internal SiteRules? SiteRules { get; init; }

    /// <summary>Whether the study has no site, or no room at any.</summary>
    internal bool AllowsNoStorage { get; init; }

    /// <summary>Empty unless the future forks.</summary>
    internal ImmutableArray<TreeNode> Tree { get; init; } = [];

    /// <summary>Null without a tree, and for a given plan.</summary>
    internal FixedSchedule? FixedSchedule { get; init; }

    internal PlanRange? Range { get; init; }

    /// <summary>How many of the scenarios only repeat another's path, with other outages.</summary>
    internal int RepeatedPaths { get; init; }

    internal bool HasExistingStorage { get; init; }

    internal double Co2T { get; init; }

    internal double Co2WithoutStorageT { get; init; }

    /// <summary>In the order of the network's buses.</summary>
    internal ImmutableArray<BusPrice> Prices { get; init; } = [];

    /// <summary>By name, the hourly sums that a <see cref="DispatchHour"/> has no member for. Each has a value for each of its hours.</summary>
    internal ImmutableSortedDictionary<string, double[]> MoreDispatch { get; init; } = ImmutableSortedDictionary<string, double[]>.Empty;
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

    /// <summary>The price of the CO2 that is emitted, which <see cref="Generation"/> leaves out.</summary>
    public double Co2 { get; init; }

    public double Starts { get; init; }

    /// <summary>What committed units cost for being on.</summary>
    public double NoLoad { get; init; }

    /// <summary>What the sites that are used pay for that.</summary>
    public double Sites { get; init; }

    /// <summary>The generation and line ratings that are added.</summary>
    public double Additions { get; init; }

    /// <summary>Where penalties are most of the cost: what the largest is for, and the share of them all.</summary>
    internal (string Name, double Share)? MainPenalty
    {
        get
        {
            (string Name, double Cost)[] penalties =
                [("unserved load", UnservedLoad), ("unmet reserve", UnmetReserve), ("the renewable shortfall", UnmetRenewable)];
            double[] others = [Investment, Generation, Reserve, StorageOperation, Co2, Starts, NoLoad, Sites, Additions];
            var sum = penalties.Sum(penalty => penalty.Cost);
            var share = sum / (sum + others.Sum(Math.Abs));
            return share > 0.5 && sum >= 1 ? (penalties.MaxBy(penalty => penalty.Cost).Name, share) : null;
        }
    }
}

/// <param name="Bus">The bus's number.</param>
public sealed record PlannedBattery(string Site, int Bus, string Technology, double PowerMw, double EnergyMwh, double AnnualCost)
{
    /// <summary>The year of its stage; null without stages.</summary>
    public int? Year { get; init; }

    /// <summary>The last year of the horizon that it serves; null without stages.</summary>
    public int? LastYear { get; init; }

    /// <summary>The branches on the way to its node of a tree, with slashes between them; null before the first fork.</summary>
    internal string? Node { get; init; }

    /// <summary>Of reaching that node.</summary>
    internal double Probability { get; init; } = 1;

    /// <summary>What it sells in a year, less what it buys and its operating cost. With stages, levelised over the years that it serves.</summary>
    internal double EnergyRevenue { get; init; }

    internal double ReserveRevenue { get; init; }

    /// <summary>A year's discharge over its energy.</summary>
    internal double CyclesPerYear { get; init; }
}

/// <param name="Bus">The bus's number.</param>
internal sealed record BusPrice(int Bus, PriceSpread WithPlan, PriceSpread WithoutStorage);

/// <summary>A price per MWh over the hours of a year: its mean, and its 5th and 95th percentiles.</summary>
internal sealed record PriceSpread(double Mean, double Low, double High);

/// <summary>What planning for uncertainty is worth. A figure is null unless its analysis was asked for.</summary>
public sealed record StochasticValue(double? Ev, double? Eev, double? Vss, double? WaitAndSee, double? Evpi);

/// <param name="RenewableShare">Wind, sun and water, less what batteries lose of them, over served demand.</param>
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

/// <summary>One hour's operation, averaged over the scenarios. Net load is what wind, sun, water and batteries leave of demand.</summary>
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

/// <param name="LimitMw">In the direction in which it is reached most.</param>
/// <param name="ValuePerMwYear">What one more MW of rating would save in a year, at the margin.</param>
public sealed record CongestedLine(int FromBus, int ToBus, double LimitMw, double HoursPerYear, double ValuePerMwYear)
{
    /// <summary>The hours a year in which it is held back to leave room for another's outage.</summary>
    internal double HoursAfterOutages { get; init; }
}

/// <summary>Reserve is short for a whole hour, and so has no bus; the renewable share for a whole path, and so has no hour either.</summary>
/// <param name="Mw">The shortage in that hour.</param>
/// <param name="MwhPerYear">What it amounts to in a year of that scenario.</param>
public sealed record Shortage(string Scenario, ShortageKind Kind, string? Period, int? Hour, int? Bus, double? Mw, double MwhPerYear)
{
    /// <summary>The first of the years that are operated alike; null without stages.</summary>
    public int? Year { get; init; }

    /// <inheritdoc cref="PlannedBattery.Node"/>
    internal string? Node { get; init; }
}

public enum ShortageKind
{
    UnservedLoad,
    UnmetReserve,
    RenewableShortfall,
}
