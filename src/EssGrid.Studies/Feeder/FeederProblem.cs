using EssGrid.Core.Economics;
using EssGrid.Core.Networks;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// How much battery to add to a radial feeder at the start of each stage, while load and PV grow: Tang et al. 2016.
/// Buses are indices into the network's, and years count from 1.
/// </summary>
/// <param name="Patterns">The ways in which PV may grow. Their probabilities add up to 1.</param>
public sealed record FeederProblem(
    Network Network,
    int Years,
    FeederDays Days,
    FeederLoad Load,
    FeederPv Pv,
    ImmutableArray<GrowthPattern> Patterns,
    FeederBattery Battery,
    FeederEconomics Economics,
    FeederLimits Limits,
    FeederMethod Method);

/// <summary>The days that stand for a year. Each list of values holds 24 for every day, or 24 that all days share.</summary>
/// <param name="Dates">Empty where one day stands for all.</param>
public sealed record FeederDays(ImmutableArray<DateOnly> Dates, ImmutableArray<double> ChargePerKwh, ImmutableArray<double> DischargePerKwh);

/// <param name="Scale">The factor on the network file's loads in year 1.</param>
/// <param name="Profile">Per unit of those loads; empty where there is a generator.</param>
public sealed record FeederLoad(double Scale, double Growth, ImmutableArray<double> Profile, LoadGenerator? Generator);

/// <param name="Profile">Per unit of the installed power; empty where there is a generator.</param>
/// <param name="PowerFactor">Negative where the PV absorbs reactive power.</param>
public sealed record FeederPv(ImmutableArray<PvSite> Sites, double PowerFactor, ImmutableArray<double> Profile, PvGenerator? Generator);

public sealed record PvSite(int Bus, double Share);

/// <param name="InstalledKw">The PV in service in each year.</param>
/// <param name="StageYears">The first year of each stage, beginning with 1.</param>
public sealed record GrowthPattern(string Name, double Probability, ImmutableArray<double> InstalledKw, ImmutableArray<int> StageYears)
{
    public int LastYearOf(int stage) => stage + 1 < StageYears.Length ? StageYears[stage + 1] - 1 : InstalledKw.Length;

    public IEnumerable<int> YearsOf(int stage) => Enumerable.Range(StageYears[stage], LastYearOf(stage) - StageYears[stage] + 1);
}

/// <param name="Buses">Where it may stand. One is chosen, for all stages.</param>
/// <param name="CostDecline">The share by which both costs fall each year, at today's prices.</param>
/// <param name="Largest">The most that all stages together may buy.</param>
public sealed record FeederBattery(
    ImmutableArray<int> Buses,
    double CostPerKw,
    double CostPerKwh,
    double CostDecline,
    double CycleLife,
    double SocMin,
    double SocMax,
    double ChargeEfficiency,
    double DischargeEfficiency,
    double PowerFactor,
    BatterySize Largest)
{
    /// <summary>Power is bought in multiples of this. Like the next two, null for a default that suits <see cref="Largest"/>.</summary>
    public double? PowerStepKw { get; init; }

    public double? EnergyStepKwh { get; init; }

    /// <summary>The least power of a purchase.</summary>
    public double? MinPowerKw { get; init; }

    public double UsableKwh(BatterySize size) => (SocMax - SocMin) * size.EnergyKwh;
}

public readonly record struct BatterySize(double PowerKw, double EnergyKwh)
{
    public static BatterySize operator +(BatterySize a, BatterySize b) => new(a.PowerKw + b.PowerKw, a.EnergyKwh + b.EnergyKwh);

    /// <summary>Rounded, so that a difference of two round sizes is round too.</summary>
    public static BatterySize operator -(BatterySize a, BatterySize b) =>
        new(Math.Round(a.PowerKw - b.PowerKw, 9), Math.Round(a.EnergyKwh - b.EnergyKwh, 9));
}

/// <param name="OutageCostPerKwh">The interrupted energy assessment rate.</param>
/// <param name="UpgradeCost">Of the reinforcement that a lower peak defers.</param>
public sealed record FeederEconomics(
    Rates Rates,
    Discounting Discounting,
    FuelCost Fuel,
    double OutageCostPerKwh,
    ImmutableArray<Outage> Outages,
    double UpgradeCost);

/// <summary>Equation (6), b P + c P² an hour, for the power P in MW that the substation draws. Its constant cancels in (5).</summary>
public sealed record FuelCost(double PerMwh, double PerMwSquaredHour)
{
    public double PerHour(double substationKw) => substationKw / 1000 * (PerMwh + (PerMwSquaredHour * substationKw / 1000));
}

/// <param name="LoadShare">The share of the feeder's load that this outage cuts off and the battery can reach.</param>
public sealed record Outage(double RatePerYear, double RepairHours, double LoadShare);

/// <param name="Confidence">β in (15): the least share of hours in which every bus is within the limits.</param>
/// <param name="SubstationKw">The most that the substation may carry either way, (14); null for no limit.</param>
public sealed record FeederLimits(double MinVoltagePu, double MaxVoltagePu, double Confidence, ConfidenceSpan Over, double? SubstationKw);

/// <param name="Clusters">Typical days a year; null for the knee of the mean index adequacy.</param>
public sealed record FeederMethod(FeederDispatch Dispatch, DayReduction Reduction, int? Clusters, int Particles, int Generations, long Seed);

public enum Discounting
{
    Year,

    /// <summary>A whole stage at its start, as in (1).</summary>
    Stage,
}

public enum ConfidenceSpan
{
    Horizon,
    EachYear,
}

public enum FeederDispatch
{
    SingleCycle,
    Optimal,
}

public enum DayReduction
{
    Kmeans,
    AllDays,
}
