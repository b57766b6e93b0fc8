using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Microgrid;

namespace EssGrid.Formats.Microgrid;

/// <summary>The section <c>battery</c> of a microgrid study.</summary>
internal static class MicrogridBatteryShape
{
    public static Shape<MicrogridBattery> Battery { get; } = Shape.Mapping(Declare).Check(CheckWindow);

    private static MicrogridBattery Declare(Keys keys)
    {
        var cost = keys.Required("cost_per_kwh", Shape.NonNegative, "The investment for each kWh of capacity, converter included.");
        var socMin = keys.Optional("soc_min", Shape.Fraction, 0, "The lowest state of charge.");
        return new(
            cost,
            keys.Optional(
                "renewal_per_kwh",
                Shape.NonNegative,
                "What a kWh costs to replace at the end of its life; cost_per_kwh if left out.") ?? cost,
            keys.Optional("upkeep_per_kwh_year", Shape.NonNegative, 0, "The yearly upkeep of a kWh."),
            keys.Required(
                "power_per_kwh",
                Shape.Positive.AtMost(100),
                "The power limit in kW for each kWh of capacity: 0.25 for a four-hour battery."),
            keys.Required("charge_efficiency", Shape.Efficiency, "The share of the charge that is stored."),
            keys.Required("discharge_efficiency", Shape.Efficiency, "The share of the energy drawn from the cells that is delivered."),
            socMin,
            keys.Optional("soc_max", Shape.Fraction, 1, "The highest state of charge."),
            keys.Optional("soc_start", Shape.Fraction, "The state of charge at which each day starts and ends; soc_min if left out.") ?? socMin,
            keys.Required("float_life_years", Shape.Number.AtLeast(0.1).AtMost(100), "How long the battery lasts however little it is used."),
            keys.Required(
                "cycle_life",
                CycleLifeShape.NameOrTable,
                "How many cycles of each depth it lasts: a named curve, or rows of depth and cycles."));
    }

    private static void CheckWindow(MicrogridBattery battery, StudyKey key)
    {
        if (battery.SocMin >= battery.SocMax)
        {
            key[key["soc_min"].IsGiven ? "soc_min" : "soc_max"].Refuse("soc_min must be below soc_max.");
        }
        else if (battery.SocStart < battery.SocMin || battery.SocStart > battery.SocMax)
        {
            key["soc_start"].Refuse(
                $"It must lie from soc_min to soc_max, {Wording.Number(battery.SocMin)} to {Wording.Number(battery.SocMax)}.");
        }
    }
}
