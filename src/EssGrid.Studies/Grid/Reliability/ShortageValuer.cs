using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Reliability;

/// <summary>Answers a <see cref="ShortageRequest"/>, from any thread.</summary>
internal sealed class ShortageValuer(GridProblem problem)
{
    /// <summary>Far past the draws that the plan has met.</summary>
    private const int FirstFreshDraw = 1 << 24;

    /// <summary>Far past the paths of the confidence analysis too.</summary>
    private const int FirstFreshPath = 1 << 28;

    private readonly GridModel _model = new(ServingLoadAlone(problem));
    private readonly Workspaces _workspaces = new();

    /// <summary>An ARTA year takes far longer to draw than to search for shortages, so it meets several draws of outages.</summary>
    public static int DrawsPerFreshPath(GridProblem problem) => problem.Scenarios.HasLongPeriods && HasOutages(problem) ? 8 : 1;

    public static bool HasOutages(GridProblem problem) => Unit.AllOf(problem).Any(unit => unit.Options.ForcedOutageRate > 0);

    /// <summary>Sums a <see cref="ShortYear"/> for each replicate and system. Keeps each shortage as its system, its hour and its MWh a year.</summary>
    /// <param name="values">Those of a given path, where they are at hand.</param>
    public ScenarioValue Value(ShortageRequest request, int stage, int path, double[]? values, CancellationToken cancellation)
    {
        var isDrawn = problem.Scenarios.Drawn is not null;
        var draws = isDrawn ? DrawsPerFreshPath(problem) : 1;
        var sums = new double[request.Replicates * request.Systems.Length * ShortYear.Length];
        var finder = new ShortageFinder(_model, stage, _workspaces, request, cancellation);
        var scenario = isDrawn ? null : finder.WithExtraLoad(_model.Scenarios.OpenPath(path, values));
        for (var replicate = 0; replicate < request.Replicates; replicate++)
        {
            var number = request.FirstReplicate + replicate;
            if (isDrawn)
            {
                path = FirstFreshPath + number;
                scenario = finder.WithExtraLoad(_model.Scenarios.OpenPath(path));
            }

            for (var draw = 0; draw < draws; draw++)
            {
                cancellation.ThrowIfCancellationRequested();
                _model.Outages.Draw(scenario!, _model.Scenarios.PathName(path), FirstFreshDraw + (isDrawn ? draw : number));
                finder.Add(scenario!, 1.0 / draws, sums.AsSpan(replicate * request.Systems.Length * ShortYear.Length));
            }
        }

        return new(sums, finder.Shortages);
    }

    /// <summary>The same grid, run to serve as much load as it can: nothing else costs anything, and no reserve, share or security is asked for.</summary>
    private static GridProblem ServingLoadAlone(GridProblem problem)
    {
        // A unit stays committed for its minimum output alone.
        static UnitOptions Free(UnitOptions? options) =>
            (options ?? new()) with { CostSeries = null, Co2TPerMwh = 0, NoLoadCostPerH = 0, StartCost = 0 };
        return problem with
        {
            ThermalUnits = [.. problem.ThermalUnits.Select(unit => unit with { CostPerMwh = 0, Options = Free(unit.Options) })],
            Farms = [.. problem.Farms.Select(farm => farm with { CostPerMwh = 0, Options = Free(farm.Options) })],
            OtherUnits = problem.OtherUnits?.Select(unit => unit with { CostPerMwh = 0, Options = Free(unit.Options) }).ToImmutableArray(),
            DispatchableLoads = problem.DispatchableLoads?.Select(load => load with { ValuePerMwh = 0 * load.ValuePerMwh }).ToImmutableArray(),
            Scenarios = problem.Scenarios with { Outages = problem.Scenarios.Outages is { } outages ? outages with { Draws = 1 } : null },
            Storage = problem.Storage with { OperatingCostPerMwh = 0 },
            Security = null,
            Policy = new(ReserveMargin: 0, ReserveCostFraction: 0, RenewableShare: 0),
            Penalties = new(ShortageFinder.CostOfUnserved, UnmetReservePerMwh: 0, UnmetRenewablePerMwh: 0),
        };
    }
}
