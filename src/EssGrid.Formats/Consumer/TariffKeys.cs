using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Formats.Tariffs;
using EssGrid.Studies.Consumer;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>A tariff as it was written, not yet laid over the study's days.</summary>
/// <param name="Sell">Null where PV earns nothing, or its price was not given.</param>
/// <param name="DemandWindowMinutes">Null where the tariff does not say.</param>
internal sealed record TariffInput(
    Prices Buy, Prices? Sell, ImmutableArray<DemandCharge> DemandCharges, double FixedPerYear, int? DemandWindowMinutes, UrdbRate? Urdb)
{
    public bool SellsAllPv => Urdb?.Metering == UrdbMetering.BuyAllSellAll;

    public IEnumerable<TimeSlot> Slots => [.. Buy.Slots, .. Sell?.Slots ?? [], .. DemandCharges.SelectMany(charge => charge.Slots)];
}

/// <summary>The <c>tariff</c> section: its own keys, a URDB file, or a URDB file with more charges on top.</summary>
internal static class TariffKeys
{
    private static readonly Shape<ImmutableArray<DemandCharge>> DemandCharges = Shape.Mapping(keys => (
            Name: keys.Optional("name", Shape.Text, "What the bill calls it."),
            Cost: keys.Required("cost_per_kw_month", Shape.Positive, "The price of each kW of the month's highest purchase in these hours."),
            When: TimeSlotKeys.Declare(keys)))
        .OneOrList(min: 0, max: DemandCharge.MostPerTariff)
        .Select(charges => charges
            .Select((charge, i) => new DemandCharge(charge.Name ?? Invariant($"charge {i + 1}"), charge.Cost, [.. charge.When.Slots()]))
            .ToImmutableArray());

    private static readonly Shape<UrdbRate> Urdb = Shape.Either(
        Shape.File.Then((file, key) => ReadUrdb(file, [], key)),
        Shape.Mapping(keys => (
                File: keys.Required("file", Shape.File, "One rate of the Utility Rate Database, as JSON."),
                LeftOut: keys.Optional(
                    "leave_out", Shape.Text.OneOrList(), "Fields that are not modelled and that the study may do without.")))
            .Then((urdb, key) => ReadUrdb(urdb.File, urdb.LeftOut ?? [], key)));

    public static Shape<TariffInput> Section { get; } = Shape.Mapping(keys =>
        {
            keys.OneOf("buy_per_kwh", "urdb");
            return new Written(
                keys.Optional("buy_per_kwh", Prices.Shape, "What a kWh from the grid costs: a series, or time-of-use periods."),
                keys.Optional("urdb", Urdb, "A URDB file, for the energy prices, demand charges and fixed charge."),
                keys.Optional("pv_sell_per_kwh", Prices.Shape, "What a kWh of PV earns when it is sold. Default: nothing."),
                keys.Optional("demand_charges", DemandCharges, "Monthly charges on the highest purchase.") ?? [],
                keys.Optional(
                    "demand_window_minutes", Shape.Integer(1, 60), "The interval over which the meter averages a peak. Default: 15."),
                keys.Optional("fixed_per_month", Shape.NonNegative, 0, "A charge that no battery changes. It only completes the bill."));
        })
        .Then(Combine);

    private static UrdbRate ReadUrdb(string file, ImmutableArray<string> leftOut, StudyKey key)
    {
        var rate = UrdbReader.Read(key.Files.ReadText(file, key.Place) ?? throw new BadInputException([]), leftOut, key.Diagnostics);
        key.Study.Fact(
            "Tariff",
            (rate.Name.Length > 0 ? rate.Name : Path.GetFileName(file))
            + Invariant($"; {rate.Buy.Slots.DistinctBy(slot => slot.PricePerKwh).Count()} energy prices")
            + (rate.Metering == UrdbMetering.BuyAllSellAll ? "; all PV is sold, and all load bought" : "")
            + (leftOut.IsEmpty ? "" : $"; left out: {Wording.Shorten(string.Join(", ", leftOut))}"));
        return rate;
    }

    private static TariffInput Combine(Written written, StudyKey key)
    {
        var urdb = written.Urdb;
        ImmutableArray<DemandCharge> charges = [.. urdb?.DemandCharges ?? [], .. written.DemandCharges];
        var window = written.DemandWindowMinutes ?? urdb?.DemandWindowMinutes;
        // Under net metering 'sell' prices only what a month has left over, so the study's own price takes its place.
        if (urdb is { Sell: not null, Metering: not UrdbMetering.NetMetering } && written.Sell is not null)
        {
            key["pv_sell_per_kwh"].Fault("is given, but the URDB rate has 'sell' prices of its own. Remove one of the two.");
        }

        if (charges.Length > DemandCharge.MostPerTariff)
        {
            key.Fault(Invariant($"has {charges.Length} demand charges, more than the limit of {DemandCharge.MostPerTariff}. Merge some."));
        }

        if (charges.CountBy(charge => charge.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            key["demand_charges"].Fault($"has the name {Wording.Quote(twice)} twice. Give each charge its own.");
        }

        if (charges.IsEmpty && written.DemandWindowMinutes is not null)
        {
            key["demand_window_minutes"].Refuse("It has no effect without demand charges. Add them, or remove it.");
        }
        else if (!charges.IsEmpty && window is { } minutes && (!double.IsInteger(minutes) || DaySeries.MinutesPerDay % minutes != 0))
        {
            key.Fault(Invariant($"has a demand window of {minutes} minutes. ")
                + "Set demand_window_minutes to one that divides a day, such as 15, 30 or 60.");
        }

        if (!charges.IsEmpty)
        {
            var list = string.Join(", ", charges.Select(charge => Invariant($"{Wording.Shorten(charge.Name)} {charge.CostPerKwMonth:G6}")));
            key.Study.Fact("Demand charges", $"{list} per kW and month");
        }

        return new(
            written.Buy ?? new(key["urdb"], null, urdb!.Buy),
            written.Sell ?? (urdb?.Sell is { } sell ? new(key["urdb"], null, sell) : null),
            charges,
            (12 * written.FixedPerMonth) + (urdb?.FixedPerYear ?? 0),
            (int?)window,
            urdb);
    }

    private sealed record Written(
        Prices? Buy, UrdbRate? Urdb, Prices? Sell, ImmutableArray<DemandCharge> DemandCharges, int? DemandWindowMinutes,
        double FixedPerMonth);
}
