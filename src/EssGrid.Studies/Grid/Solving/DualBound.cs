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

    /// <summary>The share of everything but the sized parts, with nothing built.</summary>
    /// <param name="profitsPerMw">Gains, times a weight, how far one more MW of each capacity lowers that share.</param>
    public double WithoutCapacities(double weight, Span<double> profitsPerMw)
    {
        var bound = (prices.CostWeight * inputs.Cost) - (prices.OfQuota * inputs.Quota);
        foreach (var column in _statement.ChosenColumns)
        {
            bound += Split(ShareOf(column), column.Upper.Size, weight, profitsPerMw);
        }

        foreach (var row in _statement.StandingRows)
        {
            bound += Split(ShareOf(row), row.Side.Size, weight, profitsPerMw);
        }

        foreach (var (limit, hour, price) in prices.Congestion)
        {
            bound += price * ((price > 0 ? limit.LowerMw : limit.UpperMw) - limit.FlowMw(inputs.FlowsMw, hour));
            if (limit.Upgrade is { } added)
            {
                profitsPerMw[added] += weight * Math.Abs(price);
            }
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
            Split(ShareOf(column), column.Upper.Size, 1, profitsPerMw);
        }

        foreach (var row in part.Rows)
        {
            Split(ShareOf(row), row.Side.Size, 1, profitsPerMw);
        }
    }

    /// <summary>Takes a share, which a size scales, from the profits of its capacities. Returns what is left of it with none of them.</summary>
    private static double Split(double share, Size? size, double weight, Span<double> profitsPerMw)
    {
        if (size is null)
        {
            return share;
        }

        foreach (var (capacity, multiple) in size.Terms)
        {
            profitsPerMw[capacity] -= weight * multiple * share;
        }

        return share * size.Constant;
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
