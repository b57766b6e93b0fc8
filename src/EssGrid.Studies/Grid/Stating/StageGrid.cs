using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Stating;

/// <summary>The grid as it stands in one stage, and what may be built in it: all that a piece may read.</summary>
/// <param name="LoadMw">By bus.</param>
/// <param name="Units">The farms come first, as storage sites number them.</param>
internal sealed record StageGrid(
    GridProblem Problem, DcNetwork Network, StorageFleet Fleet, ImmutableArray<double> LoadMw, ImmutableArray<Unit> Units)
{
    public static StageGrid Of(GridProblem problem, DcNetwork network, StorageFleet fleet, ImmutableArray<Unit> units, PlanningStage stage)
    {
        var totalMw = units.AggregateBy(unit => unit.Type, 0.0, (sum, unit) => sum + unit.CapacityMw).ToDictionary();
        return new(problem, network, fleet, [.. problem.Network.Buses.Select(bus => bus.LoadMw * stage.LoadScale)], [.. units.Select(Grown)]);

        Unit Grown(Unit unit)
        {
            var addedMw = unit.Type switch
            {
                UnitType.Wind => stage.AddedWindMw,
                UnitType.Solar => stage.AddedSolarMw,
                _ => 0,
            };
            return unit.CapacityMw == 0 ? unit : unit with { CapacityMw = unit.CapacityMw * (1 + (addedMw / totalMw[unit.Type])) };
        }
    }

    public int BusNumber(int bus) => Problem.Network.Buses[bus].Number;
}
