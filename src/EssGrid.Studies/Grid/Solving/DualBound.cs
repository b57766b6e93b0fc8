using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// The Lagrangian of a period's whole statement at its prices: each row earns price × side, and each column takes the better end of its
/// range. By weak duality that bounds cost − quota price × quota from below for any capacities, however good the prices are.
/// </summary>
internal sealed class DualBound(PeriodInputs inputs, PeriodPrices prices)
{
    private readonly Statement _statement = inputs.Statement;
    private readonly double[] _lower = inputs.NewHours();
    private readonly double[] _upper = inputs.NewHours();

    /// <summary>The share of everything but the sized parts.</summary>
    public double WithoutCapacities()
    {
        var bound = (prices.CostWeight * inputs.Cost) - (prices.OfQuota * inputs.Quota);
        foreach (var column in _statement.ChosenColumns)
        {
            bound += ShareOf(column);
        }

        foreach (var row in _statement.StandingRows)
        {
            bound += ShareOf(row);
        }

        foreach (var (index, hour, price) in prices.Congestion)
        {
            var limit = _statement.FlowLimits[index];
            bound += price * ((price > 0 ? limit.LowerMw : limit.UpperMw) - FlowLimitFactors.FlowMw(limit, inputs.FlowsMw, hour));
        }

        return bound;
    }

    /// <summary>Writes how far one more MW of each of a sized part's capacities lowers the bound, at the prices of the part's own rows.</summary>
    public void FindProfits(Part part, Span<double> profitsPerMw)
    {
        foreach (var capacity in part.Capacities)
        {
            profitsPerMw[capacity] = 0;
        }

        foreach (var column in part.Columns)
        {
            Subtract(ShareOf(column), column.Upper.Size, profitsPerMw);
        }

        foreach (var row in part.Rows)
        {
            Subtract(ShareOf(row), row.Side.Size, profitsPerMw);
        }
    }

    private static void Subtract(double share, Size? size, Span<double> profitsPerMw)
    {
        foreach (var (capacity, multiple) in size?.Terms ?? [])
        {
            profitsPerMw[capacity] -= multiple * share;
        }
    }

    private double ShareOf(Column column)
    {
        var reducedCosts = prices.ReducedCosts(column);
        if (column.Lower.IsZero && !Lanes.AnyBelow(reducedCosts, 0))
        {
            return 0;
        }

        inputs.Fill(column.Lower, 1, _lower);
        inputs.FillUpper(column, 1, _upper);
        return Lanes.Least(reducedCosts, _lower, _upper);
    }

    private double ShareOf(Row row)
    {
        if (!prices.OfRows.Has(row.Index))
        {
            return 0;
        }

        inputs.FillSide(row, 1, _upper);
        return Lanes.Dot(prices.OfRows[row.Index], _upper);
    }
}
