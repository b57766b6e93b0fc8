using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Scenarios;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>An optional column of numbers in the generators table: what it may hold, and for which types of unit.</summary>
/// <param name="Default">What an empty cell means, where that is a number. It is accepted in the row of any type, as 0 is.</param>
internal sealed record UnitColumn(
    string Header, Interval Range, double? Default, UnitType[] Types, Func<UnitOptions, double, UnitOptions> Set)
{
    private static readonly UnitType[] Thermal = [UnitType.Thermal];
    private static readonly UnitType[] Storage = [UnitType.Storage];
    private static readonly UnitType[] Any = Enum.GetValues<UnitType>();

    public static ImmutableArray<UnitColumn> All { get; } =
    [
        new("must_run", Interval.Fraction, 0, [.. Any.Except(Storage)], (unit, share) => unit with { MustRun = share }),
        new("co2_t_per_mwh", Co2TPerMwh, 0, Any, (unit, tonnes) => unit with { Co2TPerMwh = tonnes }),
        new("energy_mwh", EnergyMwh, 0, [UnitType.Hydro, UnitType.Storage], (unit, mwh) => unit with { EnergyMwh = mwh }),
        new("round_trip_efficiency", UnitEfficiency, Batteries.UsualEfficiency, Storage,
            (unit, share) => unit with { RoundTripEfficiency = share }),
        new("charge_mw", Mw, null, Storage, (unit, mw) => unit with { ChargeMw = mw }),
        new("ramp_mw_per_h", RampMwPerH, null, Thermal, (unit, mw) => unit with { RampMwPerH = mw }),
        new("min_mw", Mw, 0, Thermal, (unit, mw) => unit with { MinMw = mw }),
        new("no_load_cost_per_h", NoLoadCostPerH, 0, Thermal, (unit, cost) => unit with { NoLoadCostPerH = cost }),
        new("start_cost", StartCost, 0, Thermal, (unit, cost) => unit with { StartCost = cost }),
        new("min_up_h", HeldHours, 1, Thermal, (unit, hours) => unit with { MinUpH = hours }),
        new("min_down_h", HeldHours, 1, Thermal, (unit, hours) => unit with { MinDownH = hours }),
        new("forced_outage_rate", ForcedOutageRate, 0, Any, (unit, share) => unit with { ForcedOutageRate = share }),
        new("repair_h", Interval.From(0, RepairHours.High!.Value), OutageChain.UsualRepairH, Any, (unit, hours) => unit with { RepairH = hours }),
        new("max_added_mw", Mw, 0, [.. Any.Except(Storage)], (unit, mw) => unit with { MaxAddedMw = mw }),
        new("annual_cost_per_kw", AnnualCost, null, Any, (unit, cost) => unit with { AnnualCostPerKw = cost }),
    ];

    /// <summary>Whether a cell says anything about a unit of a type. Spreadsheets fill the others with zeros and defaults.</summary>
    public bool Counts(double value, UnitType type) => !double.IsNaN(value) && value != Default && (value != 0 || Types.Contains(type));

    /// <summary>Null for a cell that is in order.</summary>
    public string? WhyNot(double value, UnitType type)
    {
        if (!Counts(value, type))
        {
            return null;
        }

        if (!Types.Contains(type))
        {
            return Invariant($"{Header} is {value}, and a {GeneratorsFile.Word(type)} unit has none. ")
                + $"Empty the cell, or make the type {Wording.Or(Types.Select(GeneratorsFile.Word))}.";
        }

        var (lowest, highest) = (Range.Low!.Value, Range.High!.Value);
        var asShare = highest <= 1 && value is > 1 and <= 100 ? Invariant($" For {value}%, write {value / 100}.") : "";
        return Range.Allows(value) ? null : Invariant($"{Header} is {value}. It must be from {lowest:#,0.##} to {highest:#,0.##}.{asShare}");
    }
}
