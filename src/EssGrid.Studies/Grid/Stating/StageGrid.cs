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
    public static StageGrid Of(GridModel model, PlanningStage stage)
    {
        var (problem, units) = (model.Problem, model.Outages.Units);
        var totalMw = units.AggregateBy(unit => unit.Type, 0.0, (sum, unit) => sum + unit.CapacityMw).ToDictionary();
        var loadsMw = problem.Network.Buses.Select(bus => bus.LoadMw * stage.LoadScale);
        return new(problem, model.Network, model.Fleet, [.. loadsMw], [.. units.Select(Grown).Select(Offered)]);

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

        Unit Offered(Unit unit, int index) =>
            model.Alternatives.OfUnit(index) is { } more ? unit with { Size = new([(more.Capacity, 1)], unit.CapacityMw, unit.MostMw) } : unit;
    }

    public int BusNumber(int bus) => Problem.Network.Buses[bus].Number;
}
