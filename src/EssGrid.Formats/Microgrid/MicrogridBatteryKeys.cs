using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Microgrid;

namespace EssGrid.Formats.Microgrid;

/// <summary>The section <c>battery</c> of a microgrid study.</summary>
internal static class MicrogridBatteryKeys
{
    public static Shape<MicrogridBattery> Battery { get; } = Shape.Mapping(Declare)
        .Check((battery, key) => CommonKeys.CheckSocWindow(key, battery.SocMin, battery.SocMax, battery.SocStart));

    private static MicrogridBattery Declare(Keys keys)
    {
        var cost = keys.Required("cost_per_kwh", Shape.NonNegative, "The investment for each kWh of capacity, converter included.");
        var socMin = keys.SocMin();
        return new(
            cost,
            keys.Optional(
                "renewal_per_kwh",
                Shape.NonNegative,
                "What a kWh costs to replace at the end of its life. Default: cost_per_kwh.") ?? cost,
            keys.Optional("upkeep_per_kwh_year", Shape.NonNegative, 0, "The yearly upkeep of a kWh."),
            keys.Required(
                "power_per_kwh",
                Shape.In(MicrogridCheck.PowerPerKwh),
                "The power limit in kW for each kWh of capacity: 0.25 for a four-hour battery."),
            keys.ChargeEfficiency(),
            keys.DischargeEfficiency(),
            socMin,
            keys.SocMax(),
            keys.Optional("soc_start", Shape.Fraction, "The state of charge at which each day starts and ends. Default: soc_min.") ?? socMin,
            keys.Required(
                "float_life_years", Shape.In(MicrogridCheck.FloatLifeYears), "How long the battery lasts however little it is used."),
            keys.Required(
                "cycle_life",
                CycleLifeShape.NameOrTable,
                "How many cycles of each depth it lasts: a named curve, or rows of depth and cycles."));
    }
}
