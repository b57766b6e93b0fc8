using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>What each branch may carry.</summary>
internal sealed class LineLimits : ILimit
{
    /// <summary>For each branch that has a limit, its place among the statement's flow limits.</summary>
    public List<(int Branch, int Limit)> Stated { get; } = [];

    /// <summary>|Flow| ≤ rating (14), and no more than flows at 90° across the branch (16).</summary>
    public void State(Statement statement, StageGrid grid)
    {
        foreach (var (index, branch) in grid.Problem.Network.Branches.Index())
        {
            var ratingMw = branch.RatingMw ?? double.PositiveInfinity;
            var shiftMw = grid.Network.ShiftFlowMw(index);
            var swingMw = Math.Abs(grid.Network.Susceptance(index)) * Math.PI / 2;
            var (lowerMw, upperMw) = (Math.Max(-ratingMw, shiftMw - swingMw), Math.Min(ratingMw, shiftMw + swingMw));
            if (lowerMw > upperMw)
            {
                throw new UnsolvableStudyException(
                    $"The phase shift of {Name(grid, index)} overloads it at any angle. Correct its shift or its rating.");
            }

            if (double.IsFinite(upperMw))
            {
                Stated.Add((index, statement.FlowLimits.Count));
                statement.FlowLimits.Add(new(
                    [(index, 1)], lowerMw, upperMw, breach => Explain(statement, grid, index, breach.Excess > 0 ? upperMw : lowerMw, breach)));
            }
        }
    }

    private static string Name(StageGrid grid, int index)
    {
        var branch = grid.Problem.Network.Branches[index];
        return Invariant($"the line from bus {grid.BusNumber(branch.From)} to bus {grid.BusNumber(branch.To)}");
    }

    private static string Explain(Statement statement, StageGrid grid, int index, double limitMw, Breach breach)
    {
        // A shift factor is relative to the reference bus. What drives the flow is relative to the line's own middle.
        var branch = grid.Problem.Network.Branches[index];
        var (factors, islands) = (grid.Network.ShiftFactors(index), grid.Network.Islands.OfBus);
        var middle = (factors[branch.From] + factors[branch.To]) / 2;
        var forced = new ForcedInjections(statement, grid, breach, bus => islands[bus] == islands[branch.From] ? factors[bus] - middle : 0);
        return Invariant($"{Name(grid, index)} is {Math.Abs(breach.Excess):0.###} MW over its limit of {Math.Abs(limitMw):0.###} MW, ")
            + $"whatever is generated, shed or curtailed. {forced.Describe()}"
            + (forced.HasMustRun
                ? "Lower must_run, or raise the rating."
                : "Negative loads, shunts and phase shifters force flows that nothing can reduce: check those near it, or raise its rating.");
    }
}
