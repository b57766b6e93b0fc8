using System.Text.Json;
using EssGrid.Core.Series;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Formats.Tariffs;
using EssGrid.Studies.Feeder;
using static System.FormattableString;
using static EssGrid.Studies.Feeder.FeederRanges;

namespace EssGrid.Formats.Feeder;

/// <summary>The study file of the feeder kind.</summary>
internal sealed class FeederFormat : StudyFormat<FeederInputs>
{
    private const int Hours = 24;

    private static readonly Shape<TariffInput> Tariff = Shape.Mapping(keys => new TariffInput(
        keys.Required("charge_per_kwh", Prices.Shape, "What the battery pays for a kWh."),
        keys.Optional("discharge_per_kwh", Prices.Shape, "What it earns for a kWh. Default: the same.")));

    private static readonly Shape<ReductionInput> Scenarios = Shape.Mapping(keys => new ReductionInput(
            keys.Optional(
                "method", Shape.Choice<DayReduction>(), DayReduction.Kmeans, "Search on each year's typical days, or on all its days."),
            keys.Optional(
                "clusters",
                Shape.In(Clusters),
                "The typical days of a year, besides its extreme ones. Default: the knee of the mean index adequacy.")))
        .Check((scenarios, key) =>
        {
            if (scenarios is { Method: DayReduction.AllDays, Clusters: not null })
            {
                key["clusters"].Refuse("The method all-days has no clusters. Leave it out.");
            }
        });

    private static readonly Shape<SwarmInput> Solver = Shape.Mapping(keys =>
    {
        var swarm = new SwarmInput(
            keys.Optional("particles", Shape.In(Particles), 20, "The size of the swarm."),
            keys.Optional("generations", Shape.In(Generations), 40, "The most that the swarm flies. It ends after ten without a gain."));
        keys.TimeLimit();
        return swarm;
    });

    public override string Kind => FeederKind.Word;

    protected override FeederInputs Declare(Keys keys)
    {
        var network = keys.Required("network", FeederNetworkKeys.Network, "The feeder.");
        var years = keys.Required("horizon_years", Shape.Integer(1, MostYears), "How many years the plan covers.");
        return new(
            network!,
            years,
            keys.Optional(
                "stages", GrowthKeys.Stages(years), "How many stages to cut from the PV's growth, or the first year of each. Default: 3."),
            keys.Required("load", ProfileKeys.Load, "How the load varies and grows."),
            keys.Optional("pv", ProfileKeys.Pv(network?.File, years), "The PV that customers connect."),
            keys.Required("tariff", Tariff, "The prices at which the battery buys and sells."),
            keys.Required("battery", FeederValueKeys.Battery(network?.File), "What may be built, and where."),
            keys.Required("economics", FeederValueKeys.Economics, "The rates, and the benefits besides arbitrage."),
            keys.Section("voltage", FeederNetworkKeys.Voltage, "The chance constraint on voltages."),
            keys.Optional(
                "dispatch",
                Shape.Choice<FeederDispatch>(),
                FeederDispatch.SingleCycle,
                "One charge and one discharge at rated power, or the best schedule."),
            keys.Section("scenarios", Scenarios, "Which days stand for a year."),
            keys.Section("solver", Solver, "How the plan is searched for."));
    }

    protected override void CheckAcross(FeederInputs inputs, StudyKey study)
    {
        if (inputs is { Economics.UpgradeCost: > 0, Load.Growth: <= 0 })
        {
            study["economics"]["upgrade_cost"].Refuse(
                "An upgrade is deferred only where the load grows. Set load.growth above 0, or leave this out.");
        }
    }

    protected override JsonElement Pack(FeederInputs inputs, StudyKey study)
    {
        var (load, pv, voltage) = (inputs.Load, inputs.Pv, inputs.Voltage);
        var (charge, discharge) = (inputs.Tariff.Charge, inputs.Tariff.Discharge ?? inputs.Tariff.Charge);
        SeriesInput?[] given = [load.Profile, pv?.Profile, charge.Series, discharge.Series];
        var series = SeriesLineUp.Together(study, [.. given.Select(input => input ?? new(study, DaySeries.OfAnyDay([0])))], Hours);
        var needsDates = load.Generator is not null || pv?.Generator is not null || charge.Slots.Concat(discharge.Slots)
            .Any(slot => slot.NeedsDates());
        var dates = Dates(series[0].Dates, needsDates, study);
        var segmentation = inputs.Stages ?? GrowthKeys.Usual(inputs.Years);
        var patterns = pv?.Patterns ?? [new("no PV", 1, [.. new double[inputs.Years]], [])];
        ImmutableArray<double> PerKwh(Prices prices, DaySeries linedUp) => prices.Over(linedUp with { Dates = dates }).Compact().Values;
        var problem = new FeederProblem(
            inputs.Network.File!.Network,
            inputs.Years,
            new(dates, PerKwh(charge, series[2]), PerKwh(discharge, series[3])),
            new(inputs.Network.LoadScale, load.Growth, load.Generator is null ? series[0].Compact().Values : [], load.Generator),
            new(pv?.Sites() ?? [], pv?.PowerFactor ?? 1, pv?.Generator is null ? series[1].Compact().Values : [], pv?.Generator),
            [.. patterns.Select(pattern => pattern with { StageYears = segmentation(pattern.InstalledKw) })],
            inputs.Battery,
            inputs.Economics,
            new(voltage.MinPu, voltage.MaxPu, voltage.Confidence, voltage.Over, inputs.Network.SubstationLimitKw),
            new(
                inputs.Dispatch,
                inputs.Scenarios.Method,
                inputs.Scenarios.Clusters,
                inputs.Swarm.Particles,
                inputs.Swarm.Generations,
                study.Study.Seed));
        FeederFacts.State(problem, study.Study);
        return FeederKind.Pack(problem);
    }

    /// <summary>The days of the history where there is one. Else generators and seasonal prices get those of a common year.</summary>
    private static ImmutableArray<DateOnly> Dates(ImmutableArray<DateOnly> ofHistory, bool needsDates, StudyKey study)
    {
        if (ofHistory.Length > MostDays)
        {
            study.Fault(Invariant($"has {ofHistory.Length:N0} days of history, and the limit is {MostDays:N0}. Keep the latest years."));
        }

        if (ofHistory.DistinctBy(date => date.Month).Count() is > 0 and < 12 and var months)
        {
            study.Warn($"has history for only {months} of the 12 months, and these days stand for the whole year.");
        }

        return ofHistory.IsEmpty && needsDates ? [.. Enumerable.Range(0, 365).Select(new DateOnly(2025, 1, 1).AddDays)] : ofHistory;
    }
}

/// <param name="Stages">Null for the usual number.</param>
internal sealed record FeederInputs(
    FeederNetworkInput Network,
    int Years,
    Segmentation? Stages,
    LoadInput Load,
    PvInput? Pv,
    TariffInput Tariff,
    FeederBattery Battery,
    FeederEconomics Economics,
    VoltageInput Voltage,
    FeederDispatch Dispatch,
    ReductionInput Scenarios,
    SwarmInput Swarm);

internal sealed record TariffInput(Prices Charge, Prices? Discharge);

internal sealed record ReductionInput(DayReduction Method, int? Clusters);

internal sealed record SwarmInput(int Particles, int Generations);
