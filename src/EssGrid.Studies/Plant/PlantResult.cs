using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Plant;

/// <summary>The best battery for a PV plant, and the evidence for it.</summary>
public sealed record PlantResult : StudyResult
{
    /// <summary>The size that time-divided densities choose on the fitting days. It has no power and no energy where nothing pays.</summary>
    public required PlantDesign Best { get; init; }

    /// <summary>
    /// The best size that builds something, which the dispatch and the horizon show. Null if the run stopped before it had one.
    /// </summary>
    public required PlantDesign? BestBuilt { get; init; }

    public required PlantDesign NoBattery { get; init; }

    /// <summary>Each scheme's own best size.</summary>
    public required ImmutableArray<(Scheme Scheme, PlantDesign Design)> Schemes { get; init; }

    /// <summary>Every size under time-divided densities, on the fitting days.</summary>
    public required ImmutableArray<PlantOutcome> Candidates { get; init; }

    public required ImmutableArray<CostSensitivity> Sensitivity { get; init; }

    public required ImmutableArray<DensityFit> Densities { get; init; }

    public required ImmutableArray<DensityCurves> DensityExamples { get; init; }

    public required HorizonExample? Horizon { get; init; }

    /// <summary>Every step of the held-out days.</summary>
    public required ImmutableArray<PlantStep> Dispatch { get; init; }

    public required int FittingDays { get; init; }

    public required int HeldOutDays { get; init; }

    public required double StepHours { get; init; }

    public required bool UsesPersistence { get; init; }
}

/// <summary>One size and one controller, on the days that chose them and on the days that were held out.</summary>
public sealed record PlantDesign(PlantOutcome Fitting, PlantOutcome HeldOut);

/// <summary>What a battery earns and costs on a mean day: equations (17) to (22).</summary>
/// <param name="WearCostPerKwh">What its controller pays for a kWh drawn from the cells.</param>
/// <param name="Gain">Net revenue, less that of the plant without a battery.</param>
/// <param name="CycleLifeYears">How long the cells would last if only cycles wore them; infinite if they rest.</param>
/// <param name="LifeYears">The shorter of calendar and cycle life; NaN without a battery.</param>
/// <param name="LifeCycles">The energy drawn over that life, in multiples of the rated energy.</param>
public sealed record PlantOutcome(
    double PowerKw,
    double EnergyKwh,
    double WearCostPerKwh,
    double Investment,
    double Sales,
    double Penalties,
    double ConverterCost,
    double CellCost,
    double Upkeep,
    double NetRevenue,
    double Gain,
    double ShortfallKwh,
    double CurtailedKwh,
    double CycleLifeYears,
    double LifeYears,
    double LifeCycles)
{
    public bool Builds => EnergyKwh > 0;
}

/// <summary>The best size if cells cost something else.</summary>
public sealed record CostSensitivity(double CostPerKwh, PlantOutcome Best);

/// <summary>The forecast errors of one time of day, as shares of the plant's capacity.</summary>
/// <param name="LeadMinutes">Null where one forecast serves every lead.</param>
/// <param name="HeldOut">Null where too few held-out days have sun at that time.</param>
public sealed record DensityFit(
    TimeOnly Time,
    int? LeadMinutes,
    int Observations,
    double Mean,
    double Deviation,
    double Bandwidth,
    FitErrors Fitting,
    FitErrors? HeldOut);

/// <summary>
/// How far three densities are from a histogram: the root mean square error of a bin's probability. In units of density the narrow
/// errors of dawn would outweigh all others.
/// </summary>
public sealed record FitErrors(double Kernel, double Normal, double StudentT)
{
    /// <summary>Over those that are not null; null if there are none.</summary>
    public static FitErrors? Mean(IEnumerable<FitErrors?> errors) => errors.OfType<FitErrors>().ToList() is [_, ..] known
        ? new(known.Average(each => each.Kernel), known.Average(each => each.Normal), known.Average(each => each.StudentT))
        : null;
}

/// <summary>A histogram and the three densities, at the middles of its bins.</summary>
public sealed record DensityCurves(
    TimeOnly Time,
    int? LeadMinutes,
    ImmutableArray<double> Errors,
    ImmutableArray<double> Histogram,
    ImmutableArray<double> Kernel,
    ImmutableArray<double> Normal,
    ImmutableArray<double> StudentT);

/// <summary>What the controller planned at one moment of a held-out day, starting from <c>soc_start</c>.</summary>
public sealed record HorizonExample(
    DateTime Start,
    ImmutableArray<double> ScheduleKw,
    ImmutableArray<double> MeasuredKw,
    ImmutableArray<(Scheme Scheme, ImmutableArray<ScenarioPlan> Scenarios)> Plans);

/// <param name="Revenue">Sales less penalties and wear, plus the change in the value of the stored energy: equation (5).</param>
/// <param name="Soc">At the start of the horizon, and at the end of each step.</param>
public sealed record ScenarioPlan(
    double Probability,
    double Revenue,
    ImmutableArray<double> PvKw,
    ImmutableArray<double> DeliveredKw,
    ImmutableArray<double> Soc);

/// <param name="BatteryKw">Positive when it discharges.</param>
/// <param name="Soc">At the end of the step.</param>
public readonly record struct PlantStep(
    DateTime Start,
    double MeasuredKw,
    double ScheduleKw,
    double BatteryKw,
    double DeliveredKw,
    double CurtailedKw,
    double ShortfallKw,
    double Soc);
