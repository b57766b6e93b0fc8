using System.Text.Json;
using EssGrid.Core.Economics;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Consumer;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>The study file of a consumer.</summary>
internal sealed class ConsumerFormat : StudyFormat<ConsumerInputs>
{
    private const int MostCandidates = ConsumerCheck.MostCandidates;

    private static readonly Shape<CandidatesInput> Candidates = Shape.Mapping(keys => new CandidatesInput(
        keys.Required("power_kw", SizeShapes.Sizes, "The powers to try: a list, or {from, to, step}."),
        keys.Required("energy_kwh", SizeShapes.Sizes, "The capacities to try with each power: a list, or {from, to, step}.")));

    private static readonly Shape<ClustersInput> ClusterCounts = Shape.Either(
        Shape.In(ConsumerCheck.Clusters).Select(count => new ClustersInput(count, count)),
        Shape.Mapping(keys => new ClustersInput(
            keys.Optional("load", Shape.In(ConsumerCheck.Clusters), "How many kinds of load day."),
            keys.Optional("pv", Shape.In(ConsumerCheck.Clusters), "How many kinds of PV day."))));

    private static readonly Shape<ScenariosInput> Scenarios = Shape.Mapping(keys => new ScenariosInput(
        keys.Optional("method", Shape.Choice<ScenarioMethod>(), "How days become scenarios. Default: gmm, or all-days under demand charges."),
        keys.Optional(
            "pairing", Shape.Choice<Pairing>(), "Whether load and PV are clustered apart and paired n x m, or together. Default: independent."),
        keys.Optional("clusters", ClusterCounts, "How many clusters. Default: the count with the best Calinski-Harabasz index.")));

    public override string Kind => "consumer";

    protected override ConsumerInputs Declare(Keys keys) => new(
        keys.Required("load", NetLoad.Shape, "The site's demand in kW, before PV. Negative values are export."),
        keys.Optional("pv", WeatherShape.Solar(SeriesQuantity.PowerKw), "The site's PV output in kW."),
        keys.Required("tariff", TariffKeys.Section, "What the site pays and earns."),
        keys.Required("batteries", BatteryKeys.List, "The battery types to compare."),
        keys.Required("economics", Shape.Mapping(CommonKeys.Rates), "The rates that bring later years to the present."),
        keys.Required("candidates", Candidates, "The sizes to try for each type."),
        keys.Section("scenarios", Scenarios, "How the days become scenarios."));

    protected override void CheckAcross(ConsumerInputs inputs, StudyKey study)
    {
        if (!inputs.Batteries.IsDefault)
        {
            BatteryKeys.CheckCurrency(inputs.Batteries, study);
        }

        if (inputs is { Batteries.IsDefault: false, Candidates: { PowersKw.IsDefault: false, EnergiesKwh.IsDefault: false } grid }
            && (long)inputs.Batteries.Length * grid.PowersKw.Length * grid.EnergiesKwh.Length is > MostCandidates and var count)
        {
            study["candidates"].Fault(Invariant($"makes {count:N0} candidates, more than the limit of {MostCandidates:N0}. ")
                + "Take larger steps: the optimum between them is found anyway.");
        }

        if (inputs.Scenarios is { } scenarios)
        {
            CheckScenarios(scenarios, inputs, study["scenarios"]);
        }

        if (inputs is { Pv: not null, Load: { } load } && load.Exports())
        {
            study["pv"].Warn("is added to the export that the negative load shows. If that load is already net of this PV, remove pv.");
        }
    }

    protected override JsonElement Pack(ConsumerInputs inputs, StudyKey study)
    {
        var site = SiteDays.LineUp(inputs.Load, inputs.Pv, inputs.Tariff, study);
        UrdbFit.Check(inputs, site, study);
        var (keys, grid) = (inputs.Scenarios, inputs.Candidates);
        var method = keys.Method ?? (site.Tariff.DemandCharges.IsEmpty ? ScenarioMethod.Gmm : ScenarioMethod.AllDays);
        study.Study.Fact(
            "Scenarios",
            !site.Tariff.DemandCharges.IsEmpty ? "whole months, since their peaks tie the days together"
            : site.Dates.Length <= 1 ? "the one day"
            : method == ScenarioMethod.AllDays ? "every day"
            : $"clusters of days, by {(method == ScenarioMethod.Gmm ? "Gaussian mixture" : "k-means")}");
        study.Study.Fact(
            "Candidates",
            Invariant($"{Wording.Shorten(string.Join(", ", inputs.Batteries.Select(offer => offer.Type.Name)))}; ")
            + Invariant($"{grid.PowersKw.Length:N0} x {grid.EnergiesKwh.Length:N0} sizes ")
            + Invariant($"up to {grid.PowersKw[^1]:#,0.###} kW and {grid.EnergiesKwh[^1]:#,0.###} kWh"));
        var problem = new ConsumerProblem(
            site.Dates,
            site.LoadKw,
            site.PvKw,
            site.Tariff,
            [.. inputs.Batteries.Select(offer => offer.Type)],
            inputs.Rates,
            grid.PowersKw,
            grid.EnergiesKwh,
            new(method, keys.Pairing ?? Pairing.Independent, keys.Clusters?.Load, keys.Clusters?.Pv),
            study.Study.Seed);
        return ConsumerKind.Pack(problem with { BorrowedMonths = site.BorrowedMonths });
    }

    private static void CheckScenarios(ScenariosInput scenarios, ConsumerInputs inputs, StudyKey key)
    {
        var byMonth = inputs.Tariff is { DemandCharges.IsEmpty: false };
        if (byMonth && scenarios.Method is ScenarioMethod.Gmm or ScenarioMethod.Kmeans)
        {
            key["method"].Refuse("Demand charges need whole months, which clusters do not keep. Set it to all-days, or leave it out.");
        }
        else if (byMonth || scenarios.Method == ScenarioMethod.AllDays)
        {
            foreach (var unused in ((StudyKey[])[key["pairing"], key["clusters"]]).Where(each => each.IsGiven))
            {
                unused.Fault("has no effect where every day is valued. Remove it.");
            }
        }
        else if (scenarios.Pairing == Pairing.Joint && key["clusters"].Node is MappingNode)
        {
            key["clusters"].Fault("must be one number, since joint pairing clusters load and PV together.");
        }
    }
}

internal sealed record ConsumerInputs(
    SeriesInput Load,
    SeriesInput? Pv,
    TariffInput Tariff,
    ImmutableArray<BatteryKeys.Offer> Batteries,
    Rates Rates,
    CandidatesInput Candidates,
    ScenariosInput Scenarios);

internal sealed record CandidatesInput(ImmutableArray<double> PowersKw, ImmutableArray<double> EnergiesKwh);

internal sealed record ScenariosInput(ScenarioMethod? Method, Pairing? Pairing, ClustersInput? Clusters);

internal sealed record ClustersInput(int? Load, int? Pv);
