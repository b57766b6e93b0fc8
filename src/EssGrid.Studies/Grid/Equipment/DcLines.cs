using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Lines whose flow is chosen.</summary>
internal sealed class DcLines : IPiece
{
    /// <summary>Least ≤ sent ≤ most, and what arrives is sent × (1 − loss share) − the constant loss.</summary>
    public void State(Statement statement, StageGrid grid)
    {
        foreach (var (index, line) in (grid.Problem.Network.DcLines ?? []).Index())
        {
            var part = statement.Add("the DC line");
            var sent = part.Column("sent", line.MinMw, line.MaxMw).Injects(line.From, -1).Injects(line.To, 1 - line.LossShare);
            part.Given("constant loss", line.LossMw).Injects(line.To, -1);
            part.Reports(Invariant($"DC line {index + 1}"), ("sent_mw", sent));
        }
    }
}
