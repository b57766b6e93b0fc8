using System.Text.Json;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>The study file of the grid kind.</summary>
internal sealed class GridFormat : StudyFormat<GridInputs>
{
    private const double MaxTimeLimitSeconds = 30 * 24 * 3600;

    private static readonly Shape<GridPolicy> Policy = Shape.Mapping(keys => new GridPolicy(
        keys.Optional("reserve_margin", Shape.Fraction, 0, "The reserve that thermal units hold, as a share of generation."),
        keys.Optional("reserve_cost_fraction", Shape.Fraction, 0.1, "What a unit's reserve costs, as a share of its energy cost."),
        keys.Optional("renewable_share", Shape.Fraction, 0, "The share of served demand that wind, solar and storage must meet over a path.")));

    private static readonly Shape<GridPenalties> Penalties = Shape.Mapping(keys => new GridPenalties(
        keys.Optional("unserved_load_per_mwh", Shape.Positive, 30_000, "The cost of demand that is not met."),
        keys.Optional("unmet_reserve_per_mwh", Shape.NonNegative, 1000, "The cost of reserve that is not held."),
        keys.Optional("unmet_renewable_per_mwh", Shape.NonNegative, 300, "The cost of falling short of the renewable share.")));

    private static readonly Shape<SolverOptions> Solver = Shape.Mapping(keys =>
    {
        var defaults = new SolverOptions();
        var gap = keys.Optional(
            "gap",
            Shape.Number.AtLeast(1e-9).Below(1),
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

    public override string Kind => "grid";

    protected override GridInputs Declare(Keys keys)
    {
        var usesOwnUnits = keys.Given("generators") is null;
        var network = keys.Required("network", NetworkKeys.Of(usesOwnUnits), "The transmission network.");
        var fleet = keys.Optional(
            "generators",
            Shape.File.Then((file, key) => GeneratorsFile.Read(file, key, network?.File)),
            "A table of name, bus, type, capacity_mw, cost_per_mwh and optionally profile. Without it the network file's own units are used.");
        return new(
            network!,
            fleet,
            keys.Required("scenarios", ScenarioKeys.Of(fleet?.Farms ?? []), "The sample paths of load, wind and sun."),
            keys.Required("storage", StorageKeys.Storage, "What may be built, and where."),
            keys.Section("policy", Policy, "The reserve and renewable requirements."),
            keys.Section("penalties", Penalties, "What each shortfall costs."),
            keys.Section("solver", Solver, "How the plan is searched for."),
            keys.Optional("analysis", Shape.Choice<GridAnalysis>().OneOrList(min: 0), [], "What to work out besides the plan."));
    }

    protected override JsonElement Pack(GridInputs inputs, StudyKey study)
    {
        var network = inputs.Network.Scaled();
        var fleet = inputs.Fleet ?? Fleet.Of(network);
        var series = inputs.Scenarios.Layout.Series;
        var problem = new GridProblem(
            network,
            fleet.ThermalUnits,
            [.. fleet.Farms.Select(row => row.Farm with { Series = Profiles.IndexOf(series, row.Profile) })],
            inputs.Scenarios,
            inputs.Storage,
            inputs.Policy,
            inputs.Penalties)
        {
            LoadSeries = [.. Enumerable.Repeat(Profiles.IndexOf(series, Profiles.Load), network.Buses.Length)],
            Solver = inputs.Solver,
            Analyses = [.. inputs.Analyses.Distinct().Order()],
        };

        if (!problem.Farms.Any(farm => farm.Type == FarmType.Solar))
        {
            study["storage"]["sites"].Warn(
                "is solar, and the fleet has no solar farm, so no storage can be built. List the farms under 'generators'.");
        }

        GridFacts.State(problem, usesOwnUnits: inputs.Fleet is null, study.Study);
        return GridKind.Pack(problem);
    }
}

/// <param name="Fleet">Null where the network file's own units are used.</param>
internal sealed record GridInputs(
    NetworkInput Network,
    Fleet? Fleet,
    GridScenarios Scenarios,
    StorageOptions Storage,
    GridPolicy Policy,
    GridPenalties Penalties,
    SolverOptions Solver,
    ImmutableArray<GridAnalysis> Analyses);
