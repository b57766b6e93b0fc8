using EssGrid.Core.Batteries;
using EssGrid.Core.Economics;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Consumer;

/// <summary>A site behind one meter, its tariff and the batteries on offer (Zhang and others 2019).</summary>
/// <param name="Dates">The days of the study; empty for one day that stands for every day.</param>
/// <param name="LoadKw">Like the other series, either on those dates or one day for all of them, and at the same step.</param>
public sealed record ConsumerProblem(
    ImmutableArray<DateOnly> Dates,
    DaySeries LoadKw,
    DaySeries PvKw,
    Tariff Tariff,
    ImmutableArray<BatteryType> Batteries,
    Rates Rates,
    ImmutableArray<double> PowersKw,
    ImmutableArray<double> EnergiesKwh,
    ScenarioSettings Scenarios,
    long Seed)
{
    public const int DaysPerYear = 365;

    /// <summary>Months that the meter did not cover, as <c>yyyy-MM</c>, each with the month whose days it repeats.</summary>
    public ImmutableSortedDictionary<string, string>? BorrowedMonths { get; init; }
}

/// <param name="DemandCharges">At most <see cref="DemandCharge.MostPerTariff"/>. They need dates.</param>
public sealed record Tariff(DaySeries BuyPerKwh, DaySeries PvSellPerKwh, ImmutableArray<DemandCharge> DemandCharges, double FixedPerYear)
{
    /// <summary>The PV has a meter of its own: none of it serves the site or the battery.</summary>
    public bool SellsAllPv { get; init; }
}

/// <summary>A price on each month's highest purchase within some hours.</summary>
public sealed record DemandCharge(string Name, double CostPerKwMonth, ImmutableArray<TimeSlot> Slots)
{
    public const int MostPerTariff = 64;
}

/// <param name="MaxCyclesPerDay">Caps the energy drawn from the cells at so many times the usable energy.</param>
public sealed record BatteryType(
    string Name,
    double CostPerKw,
    double CostPerKwh,
    double UpkeepPerKwYear,
    double ChargeEfficiency,
    double DischargeEfficiency,
    double SocMin,
    double SocMax,
    double LifeYears,
    double? MaxCyclesPerDay)
{
    internal double UsableShare() => SocMax - SocMin;

    internal BatteryLimits Limits(double powerKw, double energyKwh) =>
        new(powerKw, energyKwh * UsableShare(), null, MaxCyclesPerDay * energyKwh * UsableShare() ?? double.PositiveInfinity);
}

/// <param name="LoadClusters">Null to choose by the Calinski-Harabasz index. With joint pairing it counts the joint clusters.</param>
public sealed record ScenarioSettings(
    ScenarioMethod Method, Pairing Pairing = Pairing.Independent, int? LoadClusters = null, int? PvClusters = null);

public enum ScenarioMethod
{
    Gmm,
    Kmeans,
    AllDays,
}

public enum Pairing
{
    Independent,
    Joint,
}
