using EssGrid.Core.Networks;

namespace EssGrid.Studies.Grid;

/// <summary>How much of each storage technology to build at each site of a transmission grid (Park 2021).</summary>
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
}

/// <summary>A unit, or one segment of its cost curve.</summary>
/// <param name="Bus">An index into the network's buses.</param>
public sealed record ThermalUnit(string Name, int Bus, double CapacityMw, double CostPerMwh);

/// <param name="Series">The series of the paths that gives its availability.</param>
public sealed record Farm(string Name, int Bus, FarmType Type, double CapacityMw, double CostPerMwh, int Series);

public enum FarmType
{
    Wind,
    Solar,
}

public sealed record StorageOptions(
    ImmutableArray<Technology> Technologies,
    double SiteLimitMw,
    double RoundTripEfficiency,
    double OperatingCostPerMwh);

public sealed record Technology(string Name, double DurationHours, double AnnualCostPerKw);

public sealed record GridPolicy(double ReserveMargin, double ReserveCostFraction, double RenewableShare);

public sealed record GridPenalties(double UnservedLoadPerMwh, double UnmetReservePerMwh, double UnmetRenewablePerMwh);

/// <param name="Gap">The distance between the bounds at which the search ends, relative to the total cost.</param>
public sealed record SolverOptions(double Gap = 1e-4, SolverMethod Method = SolverMethod.Benders);

public enum SolverMethod
{
    Benders,
    Extensive,
}

public enum GridAnalysis
{
    Vss,
    Evpi,
}
