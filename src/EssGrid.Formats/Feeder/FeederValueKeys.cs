using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Feeder;
using static EssGrid.Studies.Feeder.FeederRanges;

namespace EssGrid.Formats.Feeder;

/// <summary>The <c>battery</c> and <c>economics</c> sections of a feeder study: what storage costs, and what it is worth.</summary>
internal static class FeederValueKeys
{
    private static readonly Shape<double> Step = Shape.In(SizeStep);

    private static readonly Shape<FuelCost> Fuel = Shape.Mapping(keys => new FuelCost(
        keys.Optional("cost_per_mwh", Shape.NonNegative, 0, "b in the cost b P + c P^2 of an hour at P MW."),
        keys.Optional("cost_per_mw2h", Shape.NonNegative, 0, "c in that cost.")));

    private static readonly Shape<Outage> OutageShape = Shape.Mapping(keys => new Outage(
        keys.Required("rate_per_year", Shape.In(OutagesPerYear), "How often it happens."),
        keys.Required("repair_h", Shape.In(RepairHours), "How long it lasts."),
        keys.Optional("load_share", Shape.Fraction, 1, "The share of the feeder's load that it cuts off and that the battery can reach.")));

    private static readonly Shape<Reliability> ReliabilityShape = Shape.Mapping(keys => new Reliability(
        keys.Required("cost_per_kwh", Shape.NonNegative, "What a kWh that is not supplied costs."),
        keys.Required("outages", OutageShape.List(max: MostOutages), "Each kind of outage that the battery can bridge.")));

    public static Shape<FeederEconomics> Economics { get; } = Shape.Mapping(keys =>
    {
        var rates = keys.Rates();
        var discounting = keys.Optional(
            "discounting", Shape.Choice<Discounting>(), Discounting.Year, "Each year by itself, or a whole stage at its start.");
        var fuel = keys.Section("fuel", Fuel, "The fuel burnt for the substation's power, where the tariff does not already pay for it.");
        var reliability = keys.Optional("reliability", ReliabilityShape, "The outages, and what they cost.");
        var upgradeCost = keys.Optional("upgrade_cost", Shape.NonNegative, 0, "Of the reinforcement that a lower peak defers.");
        return new FeederEconomics(rates, discounting, fuel, reliability?.CostPerKwh ?? 0, reliability?.Outages ?? [], upgradeCost);
    });

    public static Shape<FeederBattery> Battery(NetworkFile? network) => Shape.Mapping(keys => new FeederBattery(
            keys.Required("bus", FeederNetworkKeys.Buses(network, MostBatteryBuses), "Where the battery stands, or a list to choose one from."),
            keys.Required("cost_per_kw", Shape.NonNegative, "The investment for each kW, in year 1."),
            keys.Required("cost_per_kwh", Shape.NonNegative, "The investment for each kWh, in year 1."),
            keys.Optional("cost_decline", CommonKeys.Rate, 0, "The share by which both costs fall each year, at today's prices."),
            keys.Required("cycle_life", Shape.In(CycleLife), "The cycles that a purchase lasts. It uses one a day."),
            keys.SocMin(),
            keys.SocMax(),
            keys.ChargeEfficiency(),
            keys.DischargeEfficiency(),
            keys.Optional(
                "power_factor", ProfileKeys.PowerFactor, 1, "Below 1, it supplies reactive power as it discharges and draws it as it charges."),
            new(
                keys.Required("max_power_kw", Shape.In(LargestSize), "The most power that all stages together may buy."),
                keys.Required("max_energy_kwh", Shape.In(LargestSize), "The most energy that all stages together may buy.")))
    {
        PowerStepKw = keys.Optional(
            "power_step_kw", Step, "Power is bought in multiples of this. Default: 10, or less for a small maximum."),
        EnergyStepKwh = keys.Optional("energy_step_kwh", Step, "The same for energy."),
        MinPowerKw = keys.Optional(
            "min_power_kw", Shape.NonNegative, "The least power of a purchase. Default: 50, or less for small maxima."),
    })
        .Check(CheckBattery);

    private static void CheckBattery(FeederBattery battery, StudyKey key)
    {
        CommonKeys.CheckSocWindow(key, battery.SocMin, battery.SocMax);
        var mostKw = Math.Min(battery.Largest.PowerKw, battery.Largest.EnergyKwh);
        (string Name, double? Size, double Most)[] least =
        [
            ("power_step_kw", battery.PowerStepKw, mostKw),
            ("min_power_kw", battery.MinPowerKw, mostKw),
            ("energy_step_kwh", battery.EnergyStepKwh, battery.Largest.EnergyKwh),
        ];
        foreach (var (name, _, _) in least.Where(each => each.Size > each.Most))
        {
            key[name].Refuse("No such purchase, of an hour or more, fits within max_power_kw and max_energy_kwh. Lower it, or raise them.");
        }
    }

    private sealed record Reliability(double CostPerKwh, ImmutableArray<Outage> Outages);
}
