using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>Each island balances alone. Within one, the network carries what a bus has over or lacks.</summary>
internal sealed class PowerBalance : ILimit
{
    /// <summary>The sum of all that is injected into an island = 0 (7).</summary>
    public void State(Statement statement, StageGrid grid)
    {
        var islands = grid.Network.Islands;
        var terms = statement.Columns
            .SelectMany(column => column.Injections, (column, at) => (Island: islands.OfBus[at.Bus], Term: new Term(column, at.Mw)))
            .ToLookup(each => each.Island, each => each.Term);
        var part = statement.Add("power balance");
        foreach (var island in Enumerable.Range(0, islands.Count))
        {
            var row = part.Require(Expression.Sum(terms[island]).Is(0)).MayFail(breach => Explain(statement, grid, island, breach));
            row.PerMwInjected = bus => islands.OfBus[bus] == island ? 1 : 0;
            row.SumsBalances = true;
        }
    }

    private static string Explain(Statement statement, StageGrid grid, int island, Breach breach)
    {
        var islands = grid.Network.Islands;
        var forced = new ForcedInjections(statement, grid, breach, bus => islands.OfBus[bus] == island ? 1 : 0);
        var buses = islands.OfBus.Count(each => each == island);
        var subject = Invariant($"the island of {buses} {(buses == 1 ? "bus" : "buses")} ")
            + Invariant($"around bus {grid.BusNumber(forced.MainBus ?? islands.References[island])}");
        return breach.Excess > 0
            ? Invariant($"{subject} has {breach.Excess:0.###} MW too much. {forced.Describe()}")
                + (forced.HasMustRun ? "Lower must_run, or connect the island." : "Make a negative load a generator, or connect the island.")
            : Invariant($"{subject} lacks {-breach.Excess:0.###} MW with all its load shed. {forced.Describe()}")
                + "Remove that, add a generator, or connect the island.";
    }
}
