using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>What the buses draw, and the load that may go unserved.</summary>
internal sealed class Loads : IPiece
{
    public void State(Statement statement, StageGrid grid)
    {
        var problem = grid.Problem;
        foreach (var (bus, loadMw) in grid.LoadMw.Index().Where(bus => bus.Item != 0))
        {
            // Demand = the bus's load × its profile. A negative load cannot be shed.
            var part = statement.Add(loadMw > 0 ? "the load" : "the negative load");
            var demandMw = loadMw * Hourly.Following(problem.LoadSeries[bus]);
            AddDemand(part, bus, demandMw);
            if (loadMw > 0)
            {
                AddUnserved(part, bus, demandMw, grid);
            }
        }

        // A shunt's conductance is constant, cannot be shed, and is no demand.
        foreach (var (bus, node) in problem.Network.Buses.Index().Where(bus => bus.Item.ShuntMw != 0))
        {
            statement.Add("the shunt").Given("shunt", node.ShuntMw).Injects(bus, -1);
        }

        foreach (var load in problem.DispatchableLoads ?? [])
        {
            AddDispatchable(statement.Add("the dispatchable load"), load, grid);
        }
    }

    private static void AddDemand(Part part, int bus, Hourly mw) => part.Given("demand", mw).Injects(bus, -1).Counts(Tally.Demand, Tally.NetLoad);

    /// <summary>0 ≤ unserved ≤ demand (17).</summary>
    private static void AddUnserved(Part part, int bus, Hourly demandMw, StageGrid grid)
    {
        var unserved = part.Column("unserved", demandMw).Injects(bus).Counts(Tally.Unserved).Lazy();
        part.Reports(NameOf(bus, grid), ("unserved_mw", unserved.Costs(Tally.UnservedCost, grid.Problem.Penalties.UnservedLoadPerMwh)));
    }

    private static string NameOf(int bus, StageGrid grid) => Invariant($"bus {grid.BusNumber(bus)}");

    /// <summary>0 ≤ given up ≤ its MW. What is given up is no demand, and costs its value, as if a unit had generated it.</summary>
    private static void AddDispatchable(Part part, DispatchableLoad load, StageGrid grid)
    {
        AddDemand(part, load.Bus, load.Mw);
        if (load.ValuePerMwh is not { } value)
        {
            AddUnserved(part, load.Bus, load.Mw, grid);
            return;
        }

        var givenUp = part.Column("given up", load.Mw).Injects(load.Bus).Counts(Tally.Demand, -1).Counts(Tally.NetLoad, -1);
        part.Reports(NameOf(load.Bus, grid), ("given_up_mw", givenUp.Costs(Tally.GenerationCost, value)));
    }
}

/// <summary>A constant load that a network file lists among its generators, or one segment of its curve of value.</summary>
/// <param name="ValuePerMwh">The price above which it is given up; null for a fixed withdrawal, which is shed as any load is.</param>
internal sealed record DispatchableLoad(int Bus, double Mw, double? ValuePerMwh);
