using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>The share of served demand that renewable energy must meet over a path.</summary>
internal sealed class RenewableShare : ILimit
{
    /// <summary>
    /// Renewable energy + shortfall ≥ share × (demand − unserved) (13). A share of 0 asks for nothing, not even that wind and sun
    /// make up for the batteries' losses.
    /// </summary>
    public void State(Statement statement, StageGrid grid)
    {
        var share = grid.Problem.Policy.RenewableShare;
        if (share == 0)
        {
            return;
        }

        statement.QuotaPenalty = grid.Problem.Penalties.UnmetRenewablePerMwh;
        foreach (var column in statement.Columns)
        {
            column.Quota = column.AmountOf(Tally.Renewable) - (share * (column.AmountOf(Tally.Demand) - column.AmountOf(Tally.Unserved)));
        }
    }
}
