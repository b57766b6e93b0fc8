using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>Spare capacity, as a share of all generation.</summary>
internal sealed class Reserve : ILimit
{
    /// <summary>
    /// Reserve + unmet reserve ≥ margin × generation (12). All injections add up to 0, so margin × their sum is added to the left.
    /// That takes every generator out of the row, and leaves the loads, which are given, and the few things that are neither.
    /// </summary>
    public void State(Statement statement, StageGrid grid)
    {
        var margin = grid.Problem.Policy.ReserveMargin;
        var part = statement.Add("reserve");
        var unmet = part.Column("unmet reserve", Bound.None)
            .Counts(Tally.UnmetReserve)
            .Costs(Tally.UnmetReserveCost, grid.Problem.Penalties.UnmetReservePerMwh);
        var surplus = Expression.Sum(statement.Columns.Select(column => new Term(column, Surplus(column))));
        part.Require(surplus + unmet >= 0).PerMwInjected = _ => margin;
        part.Reports("reserve", ("unmet_mw", unmet));

        double Surplus(Column column) =>
            column.AmountOf(Tally.Reserve) + (margin * (column.Injections.Sum(at => at.Mw) - column.AmountOf(Tally.Generation)));
    }
}
