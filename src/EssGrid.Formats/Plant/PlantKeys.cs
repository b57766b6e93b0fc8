using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Formats.Tariffs;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Plant;

namespace EssGrid.Formats.Plant;

/// <summary>The sections of a plant study.</summary>
internal static class PlantKeys
{
    public const int MostStepsAhead = 144;
    private const int MostCandidates = PlantCheck.MostCandidates;

    private static readonly Shape<SeriesInput> Power = SeriesShape.NonNegative(SeriesQuantity.PowerKw);
    private static readonly ControllerOptions Defaults = new();

    public static Shape<PlantInput> Plant { get; } = Shape.Mapping(keys => new PlantInput(
            keys.Required("capacity_kw", Shape.Positive, "The most that the plant can produce."),
            keys.Required("measured", Power, "A file of the plant's measured power, before any curtailment."),
            keys.Optional("forecast", Power, "The latest forecast for each step, used for every lead. Default: clear-sky persistence."),
            keys.Optional(
                "forecasts_by_lead", Power.List(1, MostStepsAhead), [], "In place of forecast: one for each step ahead, nearest first."),
            keys.Optional("schedule", Power, "The power that the plant declared. Default: its forecast of one horizon before.")))
        .Check(CheckPlant);

    public static Shape<MarketInput> Market { get; } = Shape.Mapping(keys => new MarketInput(
        keys.Required("sell_per_kwh", Prices.Shape, "What delivered energy earns."),
        keys.Required("penalty_per_kwh", Prices.Shape.Check(CheckPenalty), "What a shortfall from the schedule costs, besides the lost sale."),
        keys.Optional("surplus", Shape.Choice<Surplus>(), Surplus.Curtailed, "Whether output above the schedule earns nothing or is sold.")));

    public static Shape<PlantBattery> Battery { get; } = Shape.Mapping(keys => new PlantBattery(
            keys.Required("cost_per_kw", Shape.NonNegative, "What the converter costs."),
            keys.Required("cost_per_kwh", Shape.NonNegative, "What the cells cost, for each rated kWh."),
            keys.Optional("upkeep_per_kw_year", Shape.NonNegative, 0, "The yearly cost of operation and maintenance."),
            keys.ChargeEfficiency(),
            keys.DischargeEfficiency(),
            keys.SocMin(),
            keys.SocMax(),
            keys.Optional("soc_start", Shape.Fraction, "The state of charge on the first day. Default: half way between the two.") ?? double.NaN,
            keys.Required("life_years", Shape.In(CommonRanges.LifeYears), "The calendar life of the cells, and the life of the converter."),
            keys.Required("cycle_life", CycleLifeShape.NameOrTable, "How many cycles of each depth the cells last."),
            keys.Optional(
                "shallow_depth", Shape.In(CommonRanges.Depth), 0.1, "Below this depth a cycle's wear falls to 0 in a straight line."),
            Discount: 0))
        .Then(SettleWindow);

    public static Shape<double> Economics { get; } = Shape.Mapping(keys =>
        keys.Required(
            "discount", Shape.In(PlantCheck.Discount), "The yearly rate at which the investment becomes a daily cost, as a fraction."));

    public static Shape<PlantCandidates> Candidates { get; } = Shape.Mapping(keys => new PlantCandidates(
            keys.Optional("power_kw", SizeShapes.BuiltSizes, [], "The powers to try. Default: 2% to 20% of the plant's capacity."),
            keys.Optional(
                "energy_kwh", SizeShapes.BuiltSizes, [], "The energies to try with each. Default: 0.1 to 1 hour of the plant's capacity.")))
        .Check((candidates, key) =>
        {
            // A list that is left out has ten sizes.
            static int Count(ImmutableArray<double> sizes) => sizes.IsEmpty ? 10 : sizes.Length;
            if (Count(candidates.PowersKw) * Count(candidates.EnergiesKwh) is > MostCandidates and var count)
            {
                key.Fault($"has {Wording.Number(count)} pairs of power and energy, and the limit is {MostCandidates}. Take larger steps.");
            }
        });

    public static Shape<ControllerInput> Controller { get; } = Shape.Mapping(keys => new ControllerInput(
            keys.Optional(
                "step_minutes",
                Shape.In(PlantCheck.StepMinutes),
                "How often it decides. Default: the step of the measured power, and at least 15."),
            keys.Optional("horizon_h", Shape.Positive.AtMost(PlantCheck.LongestHorizonHours), 4, "How far it looks ahead."),
            Defaults with
            {
                Samples = keys.Optional(
                    "samples", Shape.In(PlantCheck.Samples), Defaults.Samples, "The error paths drawn for each time of day."),
                Scenarios = keys.Optional("scenarios", Shape.In(PlantCheck.Scenarios), Defaults.Scenarios, "How many of them are kept."),
                Reduction = keys.Optional("reduction", Shape.Choice<Reduction>(), Defaults.Reduction, "How they are chosen."),
                Autocorrelation = keys.Optional("autocorrelation", Shape.Flag, true, "Whether an error tends to last. The paper's do not."),
                WearCostPerKwh = keys.Optional(
                    "wear_cost_per_kwh", Shape.NonNegative,
                    "What it pays for a kWh drawn from the cells. Default: the best of three for each size."),
            }))
        .Check((controller, key) =>
        {
            if (controller.Options.Scenarios > controller.Options.Samples)
            {
                key.Fault($"keeps {controller.Options.Scenarios} scenarios of {controller.Options.Samples} samples. "
                    + "Raise samples or lower scenarios.");
            }

            if (60 % controller.StepMinutes > 0)
            {
                key["step_minutes"].Refuse("It must divide an hour: 5, 6, 10, 12, 15, 20, 30 or 60.");
            }
        });

    public static Shape<Holdout> Holdout { get; } = Shape.Mapping(keys => new Holdout(
        keys.Optional(
            "share", Shape.In(PlantCheck.HeldOutShare), 0.25, "The share of days that neither the error model nor the sizing sees."),
        keys.Optional("days", Shape.Choice<HeldOutDays>(), HeldOutDays.Spread, "Weeks spread through the history, or its last days.")));

    private static void CheckPlant(PlantInput plant, StudyKey key)
    {
        if (plant.Measured.Days.Dates.IsEmpty)
        {
            key["measured"].Fault(
                $"is one day, and forecast errors take at least {PlantHistory.FewestDays} to learn. Name a file of measurements.");
        }

        if (plant.Forecast is not null && !plant.ForecastsByLead.IsEmpty)
        {
            key.Fault("has forecast and forecasts_by_lead. Keep one.");
        }

        // A thousandfold slip of the unit is the likely fault, and would pass for a plant that is always far off its schedule.
        foreach (var series in plant.ForecastsByLead.Concat([plant.Measured, plant.Forecast, plant.Schedule]).OfType<SeriesInput>())
        {
            var peakKw = series.Days.Values.Max();
            if (peakKw > PlantCheck.HighestOutput * plant.CapacityKw || (peakKw < 0.02 * plant.CapacityKw))
            {
                series.Key.Fault($"peaks at {Wording.Number(Math.Round(peakKw, 3))} kW, and capacity_kw is {Wording.Number(plant.CapacityKw)}. "
                    + "Check its unit and scale, and the capacity.");
            }
        }
    }

    private static void CheckPenalty(Prices penalty, StudyKey key)
    {
        if ((penalty.Series?.Days.Values.Min() ?? penalty.Periods!.Slots.Min(slot => slot.PricePerKwh)) is < 0 and var lowest)
        {
            key.Fault($"falls to {Wording.Number(lowest)}, and cannot be negative. Give it as what the plant pays.");
        }
    }

    private static PlantBattery SettleWindow(PlantBattery battery, StudyKey key)
    {
        CommonKeys.CheckSocWindow(key, battery.SocMin, battery.SocMax, battery.SocStart);
        return double.IsNaN(battery.SocStart) ? battery with { SocStart = (battery.SocMin + battery.SocMax) / 2 } : battery;
    }
}

internal sealed record PlantInput(
    double CapacityKw,
    SeriesInput Measured,
    SeriesInput? Forecast,
    ImmutableArray<SeriesInput> ForecastsByLead,
    SeriesInput? Schedule);

internal sealed record MarketInput(Prices Price, Prices Penalty, Surplus Surplus);

/// <param name="Options">All but the steps ahead, which follow from the other two.</param>
internal sealed record ControllerInput(int? StepMinutes, double HorizonHours, ControllerOptions Options);
