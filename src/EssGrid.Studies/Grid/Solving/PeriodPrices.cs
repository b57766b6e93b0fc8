using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>The dual solution of a period, and what any column of its statement is worth at it, written or not.</summary>
internal sealed class PeriodPrices(DcNetwork network, PeriodInputs inputs) : IMarket
{
    private readonly Statement _statement = inputs.Statement;
    private readonly HourlyTable _ofCongestion = new();
    private readonly HourlyTable _scratch = new();
    private readonly double[] _answer = inputs.NewHours();
    private readonly double[] _ofHost = inputs.NewHours();

    public int Hours => inputs.Hours;

    /// <summary>The prices of the rows that have any. Each has the sign that its row's sense allows.</summary>
    public SparseHours<double> OfRows { get; } = new(inputs.Statement.Rows.Count, inputs.Hours);

    /// <summary>The flow limits that have a price: positive at the lower side, negative at the upper.</summary>
    public List<(FlowLimit Limit, int Hour, double Price)> Congestion { get; } = [];

    public double OfQuota { get; private set; }

    /// <inheritdoc cref="Terms.CostWeight"/>
    public double CostWeight { get; private set; }

    public void Read(PeriodProgram program, ReadOnlySpan<double> duals, double quotaPrice)
    {
        OfQuota = quotaPrice;
        CostWeight = program.Terms.CostWeight;
        OfRows.Clear();
        foreach (var index in program.Rows.Present)
        {
            Read(_statement.Rows[index], program.Rows[index], duals, 1 / program.Terms.Scale);
        }

        ReadCongestion(program, duals);
    }

    /// <summary>Takes a row's prices from the duals of a program, in place of any that it had.</summary>
    public void Read(Row row, ReadOnlySpan<int> places, ReadOnlySpan<double> duals, double multiple)
    {
        var least = row.Sense == Sense.AtLeast ? 0 : double.MinValue;
        var most = row.Sense == Sense.AtMost ? 0 : double.MaxValue;
        var prices = OfRows[row.Index];
        prices.Clear();
        for (var hour = 0; hour < places.Length; hour++)
        {
            if (places[hour] >= 0 && duals[places[hour]] is not 0 and var dual)
            {
                prices = prices.IsEmpty ? OfRows.Start(row.Index) : prices;
                prices[hour] = double.MinNative(double.MaxNative(multiple * dual, least), most);
            }
        }
    }

    /// <summary>By hour: a column's cost less all that it earns. They hold until the next call.</summary>
    public ReadOnlySpan<double> ReducedCosts(Column column) => Price(column, apartFrom: null);

    public ReadOnlySpan<double> NetCosts(Column column) => Price(column, apartFrom: column.Part);

    public ReadOnlySpan<double> UpperBounds(Column column)
    {
        inputs.FillUpper(column, 1, _answer);
        return _answer.AsSpan(0, Hours);
    }

    ReadOnlySpan<double> IMarket.NetCosts(Column column) => NetCosts(column)[..Hours];

    /// <summary>
    /// A guest also pays what its host would gain from the same room. That moves a price from the host's bound to the row that they
    /// share, which proves no less, and spares writing that row only to learn its price.
    /// </summary>
    private double[] Price(Column column, Part? apartFrom)
    {
        Price(column, apartFrom, _answer);
        if (column.Host is { } host)
        {
            Price(host, apartFrom: null, _ofHost);
            Lanes.SubtractNegatives(_answer, _ofHost);
        }

        return _answer;
    }

    private void Price(Column column, Part? apartFrom, Span<double> costs)
    {
        var cost = column.Cost;
        inputs.Fill(new((CostWeight * cost.Constant) - (OfQuota * column.Quota), CostWeight * cost.Scale, cost.Series), 1, costs);
        if (Congestion.Count > 0)
        {
            foreach (var (bus, mw) in column.Injections)
            {
                Lanes.Add(costs, -mw, _ofCongestion.Padded(bus));
            }
        }

        foreach (ref readonly var entry in column.Entries)
        {
            if (OfRows.Has(entry.Row.Index) && entry.Row.Part != apartFrom)
            {
                inputs.SubtractEarnings(entry.Term, OfRows[entry.Row.Index], costs);
            }
        }
    }

    private void ReadCongestion(PeriodProgram program, ReadOnlySpan<double> duals)
    {
        Congestion.Clear();
        for (var hour = 0; hour < Hours; hour++)
        {
            foreach (var watched in program.Watched(hour))
            {
                if (duals[watched.Row] != 0)
                {
                    Congestion.Add((watched.Limit, hour, duals[watched.Row] / program.Terms.Scale));
                }
            }
        }

        if (Congestion.Count == 0)
        {
            return;
        }

        _ofCongestion.Reset(network.Network.Buses.Length, Hours);
        foreach (var (limit, hour, price) in Congestion)
        {
            network.AddFlowPrice(_ofCongestion, limit.Branch, hour, price);
            if (limit.After is { } after)
            {
                network.AddFlowPrice(_ofCongestion, after.Lost, hour, after.Share * price);
            }
        }

        network.SpreadFlowPrices(_ofCongestion, _scratch);
    }
}
