using System.Text.Json;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Formats.Tariffs;
using EssGrid.Studies.Microgrid;
using static System.FormattableString;
using static EssGrid.Studies.Microgrid.MicrogridCheck;

namespace EssGrid.Formats.Microgrid;

/// <summary>The study file of the kind <c>microgrid</c>.</summary>
internal sealed class MicrogridFormat : StudyFormat<MicrogridInputs>
{
    private const string OwnTariff = "study";

    private static readonly Shape<Prices> Tariff =
        Shape.Mapping(
            keys => keys.Required("buy_per_kwh", Prices.Shape, "The price of energy from the grid: a series, or time-of-use periods."));

    private static readonly Shape<MicrogridEconomics> Economics = Shape.Mapping(keys => new MicrogridEconomics(
        keys.Optional("operating_days", Shape.In(OperatingDays), 365, "The days in a year on which the battery works."),
        keys.Rates(),
        keys.Required("project_years", Shape.In(ProjectYears), "The years that the dynamic criterion covers.")));

    private static readonly Shape<ImmutableArray<double>> Candidates = Shape.Mapping(keys =>
        keys.Required("energy_kwh", SizeShapes.BuiltSizes, "The capacities to try: a list, or {from, to, step}."));

    private static readonly Shape<SensitivityInput> Sensitivity = Shape.Mapping(keys => new SensitivityInput(
        keys.Optional("cost_per_kwh", Shape.NonNegative.OneOrList(0, MostCases), "Other unit prices. Default: 20% less and more."),
        keys.Optional("subsidy_per_kwh", Shape.NonNegative.OneOrList(0, MostCases), "Other subsidies. Default: none at all.") ?? [0],
        keys.Optional(
            "price_scale",
            Shape.Positive.OneOrList(0, MostCases),
            "Factors on every price of the tariff. Default: 0.8 and 1.2.") ?? [0.8, 1.2],
        keys.Optional("tariffs", Tariff.Named().Check(CheckTariffNames), "Other tariffs, each under a name.") ?? []));

    public override string Kind => "microgrid";

    protected override MicrogridInputs Declare(Keys keys) => new(
        keys.Required("load", SeriesShape.NonNegative(SeriesQuantity.PowerKw), "The microgrid's load in kW."),
        keys.Optional("wind", WeatherShape.Wind(SeriesQuantity.PowerKw), "Wind power in kW, or the wind speed and the turbines."),
        keys.Optional("pv", WeatherShape.Solar(SeriesQuantity.PowerKw), "PV power in kW, or the irradiance and the array."),
        keys.Required("tariff", Tariff, "What the grid charges. Nothing is exported."),
        keys.Optional("subsidy_per_kwh", Shape.NonNegative, 0, "Paid on each kWh drawn from the cells."),
        keys.Required("battery", MicrogridBatteryKeys.Battery, "The battery, for each kWh of capacity."),
        keys.Required("economics", Economics, "The working year, the discount rate and the project's length."),
        keys.Required("candidates", Candidates, "The sizes to compare with building nothing."),
        keys.Section("sensitivity", Sensitivity, "Other terms to try, one at a time."),
        keys.Optional(
            "dispatch",
            Shape.Choice<MicrogridDispatch>(),
            MicrogridDispatch.Exact,
            "The exact schedule, or the paper's swarm for comparison."));

    protected override JsonElement Pack(MicrogridInputs inputs, StudyKey study)
    {
        var (changes, cost) = (inputs.Sensitivity, inputs.Battery.CostPerKwh);
        KeyValuePair<string, Prices>[] tariffs = [new(OwnTariff, inputs.Tariff), .. changes.Tariffs];
        var series = SeriesLineUp.Align(study, [inputs.Load, inputs.Wind, inputs.Pv, .. tariffs.Select(tariff => tariff.Value.Series)]);
        var problem = new MicrogridProblem(
            series[0],
            series[1],
            series[2],
            [.. tariffs.Select((tariff, i) => new MicrogridTariff(tariff.Key, tariff.Value.Over(series[3 + i])))],
            inputs.SubsidyPerKwh,
            inputs.Battery,
            inputs.Economics,
            inputs.CandidatesKwh,
            new(changes.CostsPerKwh ?? [cost * 4 / 5, cost * 6 / 5], changes.SubsidiesPerKwh, changes.PriceScales),
            inputs.Dispatch,
            study.Study.Seed);
        CheckWork(problem, study);
        var sizes = problem.CandidatesKwh;
        study.Study.Fact(
            "Candidates",
            Invariant($"{sizes.Length:N0}, from {sizes[0]:#,0.###} to {sizes[^1]:#,0.###} kWh, ")
            + Invariant($"with {inputs.Battery.PowerPerKwh:G4} kW for each kWh"));
        return MicrogridKind.Pack(problem);
    }

    private static void CheckTariffNames(ImmutableArray<KeyValuePair<string, Prices>> tariffs, StudyKey key)
    {
        if (tariffs.Length > MostCases)
        {
            key.Fault(Invariant($"has {tariffs.Length} tariffs. Give at most {MostCases}."));
        }

        if (key[OwnTariff].Node is not null)
        {
            key[OwnTariff].Fault("has the name that the results give to the study's own tariff. Choose another.");
        }
    }

    private static void CheckWork(MicrogridProblem problem, StudyKey study)
    {
        var steps = Steps(problem);
        if (problem.Dispatch == MicrogridDispatch.HybridPso && steps > MostSwarmSteps)
        {
            study["dispatch"].Refuse(
                Invariant($"Steps times candidates times tariffs come to {steps:N0}, past the swarm's limit of {MostSwarmSteps:N0}. ")
                + "Give one day or fewer candidates, or use the exact dispatch.");
        }
        else if (steps > MostExactSteps)
        {
            study["candidates"].Fault(
                Invariant($"times steps times tariffs come to {steps:N0}, past the limit of {MostExactSteps:N0}. Give fewer."));
        }
    }
}

internal sealed record MicrogridInputs(
    SeriesInput Load,
    SeriesInput? Wind,
    SeriesInput? Pv,
    Prices Tariff,
    double SubsidyPerKwh,
    MicrogridBattery Battery,
    MicrogridEconomics Economics,
    ImmutableArray<double> CandidatesKwh,
    SensitivityInput Sensitivity,
    MicrogridDispatch Dispatch);

internal sealed record SensitivityInput(
    ImmutableArray<double>? CostsPerKwh,
    ImmutableArray<double> SubsidiesPerKwh,
    ImmutableArray<double> PriceScales,
    ImmutableArray<KeyValuePair<string, Prices>> Tariffs);
