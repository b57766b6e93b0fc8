using System.Text.Json.Serialization;
using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Grid;

/// <summary>How much of each storage technology to build at each site of a transmission grid (Park 2021).</summary>
/// <remarks>A run finds its checkpoint by a hash of this as JSON, so a member that is added must be left out while it has its default.</remarks>
/// <param name="Network">With its loads and ratings already scaled. Its own generators are not used.</param>
public sealed record GridProblem(
    Network Network,
    ImmutableArray<ThermalUnit> ThermalUnits,
    ImmutableArray<Farm> Farms,
    GridScenarios Scenarios,
    StorageOptions Storage,
    GridPolicy Policy,
    GridPenalties Penalties)
{
    /// <summary>For each bus, the series of the paths that its load follows.</summary>
    public required ImmutableArray<int> LoadSeries { get; init; }

    public SolverOptions Solver { get; init; } = new();

    public ImmutableArray<GridAnalysis> Analyses { get; init; } = [];

    /// <summary>Null for a study of one year.</summary>
    public Horizon? Horizon { get; init; }

    /// <summary>Null where only the expected cost counts.</summary>
    public Risk? Risk { get; init; }

    /// <summary>Null for the defaults.</summary>
    public ConfidenceOptions? Confidence { get; init; }

    /// <summary>A plan to price, in place of a search.</summary>
    public ImmutableArray<Purchase>? Plan { get; init; }

    /// <summary>Null for the defaults.</summary>
    [JsonInclude]
    internal AdequacyOptions? Adequacy { get; init; }

    /// <summary>Hydro plants and the storage that exists.</summary>
    [JsonInclude]
    internal ImmutableArray<Unit>? OtherUnits { get; init; }

    [JsonInclude]
    internal ImmutableArray<DispatchableLoad>? DispatchableLoads { get; init; }

    [JsonInclude]
    internal SecurityOptions? Security { get; init; }

    [JsonInclude]
    internal ImmutableArray<Upgrade>? Upgrades { get; init; }

    /// <summary>For each branch, its row in the network file, by which users know it. Null where no key of the study names one.</summary>
    [JsonInclude]
    internal ImmutableArray<int>? BranchNumbers { get; init; }

    /// <summary>Null for the defaults.</summary>
    [JsonInclude]
    internal RangeOptions? Range { get; init; }

    internal int NumberOfBranch(int branch) => BranchNumbers?[branch] ?? branch + 1;
}

/// <summary>A unit, or one segment of its cost curve.</summary>
/// <param name="Bus">An index into the network's buses.</param>
public sealed record ThermalUnit(string Name, int Bus, double CapacityMw, double CostPerMwh)
{
    [JsonInclude]
    internal UnitOptions? Options { get; init; }
}

/// <param name="Series">The series of the paths that gives its availability.</param>
public sealed record Farm(string Name, int Bus, FarmType Type, double CapacityMw, double CostPerMwh, int Series)
{
    [JsonInclude]
    internal UnitOptions? Options { get; init; }
}

public enum FarmType
{
    Wind,
    Solar,
}

public sealed record StorageOptions(
    ImmutableArray<Technology> Technologies,
    double SiteLimitMw,
    double RoundTripEfficiency,
    double OperatingCostPerMwh)
{
    /// <summary>The candidate buses of batteries that charge from the grid. Null where the sites are the solar farms.</summary>
    public ImmutableArray<int>? Buses { get; init; }

    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal PeriodEnds PeriodEnds { get; init; }

    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool HoldsReserve { get; init; }

    /// <summary>Null where any site may have any power, at no cost of its own.</summary>
    [JsonInclude]
    internal SiteRules? SiteRules { get; init; }
}

/// <param name="DurationHours">Energy over power; the least, where the two are sized separately.</param>
public sealed record Technology(string Name, double DurationHours, double AnnualCostPerKw)
{
    public double AnnualCostPerKwh { get; init; }

    /// <summary>Null where the duration is fixed.</summary>
    public double? LongestDurationHours { get; init; }

    /// <summary>Null where it outlasts the horizon.</summary>
    public double? LifeYears { get; init; }

    /// <summary>Null for that of the <see cref="StorageOptions"/>.</summary>
    [JsonInclude]
    internal double? RoundTripEfficiency { get; init; }

    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal double SelfDischargePerDay { get; init; }
}

/// <summary>A battery that is bought at the start of a stage. The first three are indices.</summary>
public sealed record Purchase(int Stage, int Site, int Technology, double PowerMw, double EnergyMwh);

/// <summary>The years from the first stage's to <paramref name="LastYear"/>, discounted to the first.</summary>
/// <param name="Stages">By rising year. Where the future forks, each node of the tree is one.</param>
public sealed record Horizon(ImmutableArray<PlanningStage> Stages, int LastYear, double Discount);

/// <summary>The grid from one year on, relative to the study's own load and farms. Added capacity is shared among the farms by size.</summary>
/// <param name="Technologies">The study's technologies, at the costs of that year.</param>
public sealed record PlanningStage(int Year, double LoadScale, double AddedWindMw, double AddedSolarMw, ImmutableArray<Technology> Technologies)
{
    /// <summary>Null where the stages have no branches, and each follows the one before.</summary>
    [JsonInclude]
    internal Fork? Fork { get; init; }
}

/// <summary>A year's operation counts as (1 − weight) × its mean cost + weight × the mean of its worst (1 − level) share.</summary>
public sealed record Risk(double Weight, double Level);

public sealed record GridPolicy(double ReserveMargin, double ReserveCostFraction, double RenewableShare)
{
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal double Co2PricePerT { get; init; }
}

public sealed record GridPenalties(double UnservedLoadPerMwh, double UnmetReservePerMwh, double UnmetRenewablePerMwh);

/// <param name="Gap">The distance between the bounds at which the search ends, relative to the total cost.</param>
public sealed record SolverOptions(double Gap = 1e-4, SolverMethod Method = SolverMethod.Benders);

/// <param name="Replications">The independent samples that are solved to bound the optimality gap.</param>
/// <param name="Paths">The paths in each; null to follow the study's count.</param>
public sealed record ConfidenceOptions(double Level = 0.95, int Replications = 10, int? Paths = null);

/// <param name="Tolerance">The standard error of the unserved energy at which drawing ends, as a share of it.</param>
internal sealed record AdequacyOptions(double Tolerance = 0.02, int MaxDraws = 20_000);

public enum SolverMethod
{
    Benders,
    Extensive,
}

public enum GridAnalysis
{
    Vss,
    Evpi,
    Confidence,
    Adequacy,
    Range,
}
