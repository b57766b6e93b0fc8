using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Consumer;

namespace EssGrid.Formats.Consumer;

/// <summary>The <c>batteries</c> list: each a preset's name, a preset with changes, or a type of the user's own.</summary>
internal static class BatteryKeys
{
    private const string PresetCurrency = "CNY";

    /// <summary>
    /// Table 1 of Zhang 2019, run in the way that reproduces its Table 3: the whole window, one cycle a day, all loss on discharge.
    /// </summary>
    private static readonly BatteryType[] Presets =
    [
        new("li-ion", 2780, 1360, 65, 1, 0.90, 0, 1, 15, 1),
        new("nas", 1600, 1250, 60, 1, 0.80, 0, 1, 15, 1),
        new("vrb", 2800, 650, 60, 1, 0.70, 0, 1, 15, 1),
        new("psb", 1050, 450, 60, 1, 0.60, 0, 1, 15, 1),
        new("vrla", 2000, 950, 70, 1, 0.85, 0, 1, 10, 1),
    ];

    private static readonly Shape<BatteryType> Preset = Shape.Choice([.. Presets.Select(preset => (preset.Name, preset))]);

    /// <param name="study">The study as a whole, for its currency.</param>
    public static void CheckCurrency(ImmutableArray<Offer> offers, StudyKey study)
    {
        var currency = (study["currency"].Node as ScalarNode)?.Text.ToUpperInvariant();
        if (currency is not (PresetCurrency or "RMB"))
        {
            foreach (var offer in offers.Where(offer => offer is { HasPresetCosts: true }))
            {
                offer.Key.Fault($"takes costs from a preset, which are in {PresetCurrency}. Set 'currency: {PresetCurrency}', "
                    + "or give cost_per_kw, cost_per_kwh and upkeep_per_kw_year beside 'preset'.");
            }
        }
    }

    public static Shape<ImmutableArray<Offer>> List { get; } = Shape.Either(
            Preset.Then((preset, key) => new Offer(preset, HasPresetCosts: true, key)),
            Shape.Mapping(Declare).Then(Complete))
        .OneOrList(max: ConsumerCheck.MostTypes)
        .Check((offers, _) =>
        {
            foreach (var twin in offers.GroupBy(offer => offer.Type.Name).SelectMany(group => group.Skip(1)))
            {
                twin.Key.Fault($"has the name {Wording.Quote(twin.Type.Name)}, like an earlier battery. Give each its own.");
            }
        });

    private static Written Declare(Keys keys) => new(
        keys.Optional("preset", Preset, "One of the batteries of Zhang 2019, which supplies every key that is left out."),
        keys.Optional("name", Shape.Text, "What the results call it."),
        keys.Optional("cost_per_kw", Shape.NonNegative, "The investment in a kW of power."),
        keys.Optional("cost_per_kwh", Shape.NonNegative, "The investment in a kWh of capacity."),
        keys.Optional("upkeep_per_kw_year", Shape.NonNegative, "The yearly upkeep of a kW. Default: 0."),
        keys.Optional("charge_efficiency", Shape.Efficiency, "The share of the charge that reaches the cells."),
        keys.Optional("discharge_efficiency", Shape.Efficiency, "The share of what leaves the cells that is delivered."),
        keys.Optional("soc_min", Shape.Fraction, "The lowest state of charge. Default: 0."),
        keys.Optional("soc_max", Shape.Fraction, "The highest state of charge. Default: 1."),
        keys.Optional("life_years", Shape.In(CommonRanges.LifeYears), "How long it lasts."),
        keys.Optional(
            "max_cycles_per_day", Shape.Positive, "The most energy drawn from the cells in a day, in usable capacities. Default: no limit."));

    private static Offer Complete(Written written, StudyKey key)
    {
        var preset = written.Preset;
        T Missing<T>(string name)
        {
            key[name].Refuse("Add it, or name a preset.");
            return default!;
        }

        var type = new BatteryType(
            written.Name ?? preset?.Name ?? Missing<string>("name"),
            written.CostPerKw ?? preset?.CostPerKw ?? Missing<double>("cost_per_kw"),
            written.CostPerKwh ?? preset?.CostPerKwh ?? Missing<double>("cost_per_kwh"),
            written.UpkeepPerKwYear ?? preset?.UpkeepPerKwYear ?? 0,
            written.ChargeEfficiency ?? preset?.ChargeEfficiency ?? Missing<double>("charge_efficiency"),
            written.DischargeEfficiency ?? preset?.DischargeEfficiency ?? Missing<double>("discharge_efficiency"),
            written.SocMin ?? preset?.SocMin ?? 0,
            written.SocMax ?? preset?.SocMax ?? 1,
            written.LifeYears ?? preset?.LifeYears ?? Missing<double>("life_years"),
            written.MaxCyclesPerDay ?? preset?.MaxCyclesPerDay);
        CommonKeys.CheckSocWindow(key, type.SocMin, type.SocMax);
        return new(
            type, preset is not null && (written.CostPerKw is null || written.CostPerKwh is null || written.UpkeepPerKwYear is null), key);
    }

    internal sealed record Offer(BatteryType Type, bool HasPresetCosts, StudyKey Key);

    private sealed record Written(
        BatteryType? Preset,
        string? Name,
        double? CostPerKw,
        double? CostPerKwh,
        double? UpkeepPerKwYear,
        double? ChargeEfficiency,
        double? DischargeEfficiency,
        double? SocMin,
        double? SocMax,
        double? LifeYears,
        double? MaxCyclesPerDay);
}
