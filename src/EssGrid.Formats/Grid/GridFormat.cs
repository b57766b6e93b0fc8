using System.Text.Json;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The study file of the grid kind.</summary>
internal sealed class GridFormat : StudyFormat<GridInputs>
{
    private const double MaxTimeLimitSeconds = 30 * 24 * 3600;

    private static readonly Shape<GridPolicy> Policy = Shape.Mapping(keys => new GridPolicy(
        keys.Optional("reserve_margin", Shape.Fraction, 0, "The reserve that must be held, as a share of generation."),
        keys.Optional("reserve_cost_fraction", Shape.Fraction, 0.1, "What a unit's reserve costs, as a share of its energy cost."),
        keys.Optional("renewable_share", Shape.Fraction, 0, "The share of served demand that wind, sun and water must meet over a path."))
    {
        Co2PricePerT = keys.Optional("co2_price_per_t", Shape.In(Co2PricePerT), 0, "What each tonne of CO2 costs."),
    });

    private static readonly Shape<GridPenalties> Penalties = Shape.Mapping(keys => new GridPenalties(
        keys.Optional("unserved_load_per_mwh", Shape.Positive, 30_000, "The cost of demand that is not met."),
        keys.Optional("unmet_reserve_per_mwh", Shape.NonNegative, 1000, "The cost of reserve that is not held."),
        keys.Optional("unmet_renewable_per_mwh", Shape.NonNegative, 300, "The cost of falling short of the renewable share.")));

    private static readonly Shape<SolverOptions> Solver = Shape.Mapping(keys =>
    {
        var defaults = new SolverOptions();
        var gap = keys.Optional(
            "gap",
            Shape.In(Gap),
            defaults.Gap,
            "The search ends when its bounds are this close, relative to the total cost.");
        var method = keys.Optional(
            "method", Shape.Choice<SolverMethod>(), defaults.Method, "Decomposition, or one large linear program as a slow cross-check.");
        keys.Optional(
            "time_limit_s",
            Shape.Positive.AtMost(MaxTimeLimitSeconds).Check((seconds, key) => key.Study.TimeLimitSeconds = seconds),
            "Stop after this many seconds and write the best plan so far.");
        return new SolverOptions(gap, method);
    });

    private static readonly Shape<Risk> Risk = Shape.Mapping(keys => new Risk(
        keys.Required("weight", Shape.Fraction, "What the worst years count for against the mean: 0 for nothing, 1 for everything."),
        keys.Optional("level", Shape.In(RiskLevel), 0.9, "The worst years are the dearest (1 − level) share of the paths.")));

    private static readonly Shape<ConfidenceOptions> Confidence = Shape.Mapping(keys =>
        {
            var defaults = new ConfidenceOptions();
            return new ConfidenceOptions(
                keys.Optional("level", Shape.In(ConfidenceLevel), defaults.Level, "How often the bounds are to hold."),
                keys.Optional(
                    "replications", Shape.In(Replications), defaults.Replications, "The fresh samples that are solved to bound the gap."),
                keys.Optional(
                    "paths", Shape.In(PathsOfReplication), "The paths in each. If left out, the study's count, but from 50 to 100."));
        })
        .Check((options, key) =>
        {
            if (options.Replications * options.Paths > MostReplicatedPaths)
            {
                key.Fault(Invariant($"asks for more than the limit of {MostReplicatedPaths:N0} paths in all. Lower replications or paths."));
            }
        });

    private static readonly Shape<AdequacyOptions> Adequacy = Shape.Mapping(keys =>
    {
        var defaults = new AdequacyOptions();
        return new AdequacyOptions(
            keys.Optional("tolerance", Shape.In(Tolerance), defaults.Tolerance, "The standard error to reach, as a share of the unserved energy."),
            keys.Optional("max_draws", Shape.In(AdequacyDraws), defaults.MaxDraws, "The most years to draw."));
    });

    private static readonly Shape<RangeOptions> Range = Shape.Mapping(keys => new RangeOptions(
        keys.Optional("slack", Shape.Fraction, new RangeOptions().Slack, "The share of the saving that a plan of the range may give up.")));

    public override string Kind => "grid";

    protected override GridInputs Declare(Keys keys)
    {
        var usesOwnUnits = keys.Given("generators") is null;
        var network = keys.Required("network", NetworkKeys.Of(usesOwnUnits), "The transmission network.");
        var fleet = keys.Optional(
            "generators",
            Shape.File.Then((file, key) => GeneratorsFile.Read(file, key, network?.File)),
            "A table of name, bus, type, capacity_mw, cost_per_mwh and optional columns. Without it the network file's own units are used.");
        var units = fleet?.Rows ?? [];
        var zones = keys.Optional("zones", ZoneKeys.Of(network?.File, units), "Groups of buses whose load follows a series of its own.");
        var needsLoad = keys.Given("zones") is null
            || (network?.File is { } read && zones is not null && ZoneKeys.LeaveSomeLoad(read.Network, zones));
        var profiles = new Profiles(units, [.. zones ?? []], needsLoad);
        return new(
            network!,
            fleet,
            profiles,
            keys.Required("scenarios", ScenarioKeys.Of(profiles), "The sample paths of load, wind and sun."),
            keys.Required("storage", StorageKeys.Of(network?.File), "What may be built, and where."),
            keys.Section("policy", Policy, "The reserve and renewable requirements, and the price of CO2."),
            keys.Section("penalties", Penalties, "What each shortfall costs."),
            keys.Section("solver", Solver, "How the plan is searched for."),
            keys.Optional("analysis", Shape.Choice<GridAnalysis>().OneOrList(min: 0), [], "What to work out besides the plan."),
            keys.Optional("confidence", Confidence, "How the confidence analysis samples."),
            keys.Optional("adequacy", Adequacy, "How long the adequacy analysis goes on drawing."),
            keys.Optional("range", Range, "How near to the best a plan must be, for the range analysis."),
            keys.Optional("security", SecurityKeys.Of(network), "Keeps every flow within its emergency rating after any one outage of a branch."),
            keys.Optional("risk", Risk, "Weighs the dearest years more than their probability."),
            keys.Optional("stages", StageKeys.Stages, "The years in which storage may be bought, and how the grid and its prices change."),
            keys.Optional(
                "horizon_years",
                StageKeys.HorizonYears,
                "With stages: the years that count. If left out, the last stage lasts as long as the one before it, and a lone stage one year."),
            keys.Optional("economics", StageKeys.Discount, "With stages: the discount rate, needed for a horizon of more than a year."),
            keys.Optional(
                "plan", Shape.File, "A table of site or bus, technology and power_mw, such as a plan.csv, to price with no search."));
    }

    protected override void CheckAcross(GridInputs inputs, StudyKey study) => GridCombinations.Check(inputs, study);

    protected override JsonElement Pack(GridInputs inputs, StudyKey study)
    {
        var problem = Problem(inputs, study);
        RefuseUnusedHistory(inputs, study["scenarios"]["arta"]["history"]["profiles"]);
        GridChecks.CheckSize(problem, study["storage"]);
        GridChecks.RefuseUpgradesOfNoLimit(problem, study["network"]["upgrades"]);
        GridChecks.WarnOfFarmsThatSpareNothing(problem, study["storage"]["sites"]);
        GridChecks.WarnOfDeadIslands(problem, new(inputs.Network.File.Path), study.Diagnostics);
        GridChecks.WarnOfIdleOutages(problem, study);
        if (inputs.Fleet is not null)
        {
            OwnUnits.WarnOfUnusedLoads(inputs.Network.File, study.Diagnostics);
        }

        if (inputs.PlanFile is { } file)
        {
            problem = problem with { Plan = PlanFile.Read(file, study["plan"], problem) };
        }

        GridFacts.State(problem, usesOwnUnits: inputs.Fleet is null, study.Study);
        return GridKind.Pack(problem);
    }

    private static GridProblem Problem(GridInputs inputs, StudyKey study)
    {
        var network = inputs.Network.Scaled();
        var fleet = inputs.Fleet ?? OwnUnits.Of(inputs.Network.File, network, inputs.Scenarios.Layout.Series, study.Diagnostics);
        var series = inputs.Scenarios.Layout.Series.Index().ToDictionary(each => HeaderName.Key(each.Item), each => each.Index);

        // The paths of a zoned study may lack 'load', and then only buses with no load follow it.
        int SeriesOf(string profile) => series.GetValueOrDefault(HeaderName.Key(profile));

        // The paper's Table 5 is VSS by count.
        var comparesCounts = inputs.Scenarios.Drawn is { EarlierCounts: not null, Tolerance: null };
        var scenarios = inputs.Analyses.Contains(GridAnalysis.Adequacy) && inputs.Scenarios.Outages is null
            ? inputs.Scenarios with { Outages = new(Draws: 0, study.Study.Seed) }
            : inputs.Scenarios;
        var problem = new GridProblem(network, [], [], scenarios, inputs.Storage.Options, inputs.Policy, inputs.Penalties)
        {
            LoadSeries = [.. ZoneKeys.ProfileOfEachBus(network, inputs.Profiles.Zones).Select(SeriesOf)],
            Solver = inputs.Solver,
            Analyses = [.. inputs.Analyses.Union(comparesCounts ? [GridAnalysis.Vss] : []).Order()],
            Confidence = inputs.Confidence,
            Adequacy = inputs.Adequacy,
            Range = inputs.Range,
            Risk = inputs.Risk,
            Security = inputs.Security,
            Upgrades = inputs.Network.Upgrades.IsEmpty ? null : inputs.Network.Upgrades,
            BranchNumbers = inputs.Security is null && inputs.Network.Upgrades.IsEmpty ? null : [.. inputs.Network.File.BranchSources.Select(each => each.Number)],
        };
        problem = fleet.Equip(problem, SeriesOf);
        return inputs.Stages is { } stages ? problem with { Horizon = StageKeys.Horizon(stages, inputs, problem.Farms, study) } : problem;
    }

    private static void RefuseUnusedHistory(GridInputs inputs, StudyKey key)
    {
        foreach (var name in inputs.Scenarios.Drawn is null ? [] : inputs.Scenarios.Layout.Series)
        {
            if (key[name].IsGiven && Profiles.IndexOf(inputs.Profiles.Named, name) < 0)
            {
                key[name].Fault(
                    "is followed by no zone and no unit. Name it as a profile under 'zones' or in the generators table, or remove it.");
            }
        }
    }
}

/// <param name="Fleet">Null where the network file's own units are used.</param>
internal sealed record GridInputs(
    NetworkInput Network,
    Fleet? Fleet,
    Profiles Profiles,
    GridScenarios Scenarios,
    StorageInput Storage,
    GridPolicy Policy,
    GridPenalties Penalties,
    SolverOptions Solver,
    ImmutableArray<GridAnalysis> Analyses,
    ConfidenceOptions? Confidence,
    AdequacyOptions? Adequacy,
    RangeOptions? Range,
    SecurityOptions? Security,
    Risk? Risk,
    StageInput[]? Stages,
    int? HorizonYears,
    double? Discount,
    string? PlanFile);
