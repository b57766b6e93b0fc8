using EssGrid.Core.Batteries;
using EssGrid.Core.Economics;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Microgrid;

/// <summary>The study of Liu et al. 2019. All its series are lined up, and each of their days is a scenario of its own.</summary>
/// <param name="Tariffs">The study's own first, then those of the sensitivity analysis.</param>
/// <param name="SubsidyPerKwh">Paid on the energy drawn from the cells.</param>
/// <param name="CandidatesKwh">Rising, and above 0.</param>
public sealed record MicrogridProblem(
    DaySeries LoadKw,
    DaySeries WindKw,
    DaySeries PvKw,
    ImmutableArray<MicrogridTariff> Tariffs,
    double SubsidyPerKwh,
    MicrogridBattery Battery,
    MicrogridEconomics Economics,
    ImmutableArray<double> CandidatesKwh,
    MicrogridSensitivity Sensitivity,
    MicrogridDispatch Dispatch,
    long Seed);

public sealed record MicrogridTariff(string Name, DaySeries BuyPerKwh);

/// <param name="PowerPerKwh">The power limit at the terminal, in kW for each kWh of capacity.</param>
/// <param name="FloatLifeYears">How long it lasts however little it is used.</param>
public sealed record MicrogridBattery(
    double CostPerKwh,
    double RenewalPerKwh,
    double UpkeepPerKwhYear,
    double PowerPerKwh,
    double ChargeEfficiency,
    double DischargeEfficiency,
    double SocMin,
    double SocMax,
    double SocStart,
    double FloatLifeYears,
    CycleLife CycleLife)
{
    internal BatteryLimits Limits(double energyKwh) =>
        new(PowerPerKwh * energyKwh, (SocMax - SocMin) * energyKwh, (SocStart - SocMin) * energyKwh);
}

/// <param name="OperatingDays">The days in a year on which the battery works.</param>
public sealed record MicrogridEconomics(double OperatingDays, Rates Rates, int ProjectYears);

/// <summary>Other values to try, one at a time.</summary>
/// <param name="PriceScales">Factors on every price of the study's own tariff.</param>
public sealed record MicrogridSensitivity(
    ImmutableArray<double> CostsPerKwh, ImmutableArray<double> SubsidiesPerKwh, ImmutableArray<double> PriceScales);

public enum MicrogridDispatch
{
    Exact,
    HybridPso,
}
