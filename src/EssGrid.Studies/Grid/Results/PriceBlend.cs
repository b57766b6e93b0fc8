using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// One path's prices under a <see cref="PriceMix"/>, gathered as the path is operated with each of the mix's plans, and what the
/// reported plan's batteries earn at them.
/// </summary>
internal sealed class PriceBlend
{
    private readonly PathOperator _grid;
    private readonly PriceSetters[] _setters;
    private readonly List<Trade> _trades = [];

    /// <param name="grid">Holds the operation of the reported plan.</param>
    public PriceBlend(GridModel model, PathOperator grid, double[] capacities)
    {
        _grid = grid;
        _setters = [.. grid.Periods.Select(period => new PriceSetters(model, period.Inputs.Statement))];
        MeanPrices = new double[_setters[0].Count];
        EarningsPerMw = [.. Enumerable.Repeat(Earnings.None, capacities.Length)];
        foreach (var period in grid.Periods)
        {
            foreach (var battery in period.Inputs.Statement.Piece<Batteries>().All.Where(battery => battery.Part.SizeAt(capacities) > 0))
            {
                NoteTrades(period, battery, perMw: period.Inputs.HourWeight / battery.Part.SizeAt(capacities));
            }
        }
    }

    /// <summary>The points of one hour and setter add up to its price.</summary>
    public List<PricePoint> Points { get; } = [];

    /// <inheritdoc cref="YearTotals.MeanPrices"/>
    public double[] MeanPrices { get; }

    /// <inheritdoc cref="YearTotals.EarningsPerMw"/>
    public Earnings[] EarningsPerMw { get; }

    /// <summary>Adds the prices of the operation that the workspace now holds.</summary>
    public void Add(double weight)
    {
        foreach (var (period, setters) in _grid.Periods.Zip(_setters))
        {
            AddPoints(period, setters, weight);
        }

        foreach (var (period, column, values, perMw, isReserve) in _trades)
        {
            var revenue = -weight * perMw * Lanes.Dot(values, period.Prices.NetCosts(column));
            Credit(column.Part, isReserve ? new(0, revenue, 0) : new(revenue, 0, 0));
        }
    }

    private void NoteTrades(OperatedPeriod period, Battery battery, double perMw)
    {
        var running = period.Dispatch.Running;
        foreach (var column in new[] { battery.Charge, battery.Discharge, battery.Reserve }.OfType<Column>().Where(column => running.Has(column.Index)))
        {
            _trades.Add(new(period, column, running[column.Index].ToArray(), perMw, IsReserve: column == battery.Reserve));
        }

        if (running.Has(battery.Discharge.Index))
        {
            Credit(battery.Part, new(0, 0, perMw * Lanes.Dot(running[battery.Discharge.Index], period.Inputs.Ones)));
        }
    }

    private void Credit(Part part, Earnings more)
    {
        foreach (var unit in part.Capacities)
        {
            var (energy, reserve, dischargedMwh) = EarningsPerMw[unit];
            EarningsPerMw[unit] = new(energy + more.EnergyRevenue, reserve + more.ReserveRevenue, dischargedMwh + more.DischargedMwh);
        }
    }

    private void AddPoints(OperatedPeriod period, PriceSetters setters, double weight)
    {
        foreach (var (setter, row) in setters.Rows.Index())
        {
            var prices = period.Prices.OfRows[row.Index];
            for (var hour = 0; hour < prices.Length; hour++)
            {
                AddPoint(period.Inputs, hour, setter, weight * prices[hour]);
            }
        }

        foreach (var (limit, hour, price) in period.Prices.Congestion)
        {
            AddPoint(period.Inputs, hour, setters.OfBranch(limit.Branch), weight * price);
            if (limit.After is var (lost, share, _))
            {
                AddPoint(period.Inputs, hour, setters.OfBranch(lost), weight * share * price);
            }
        }
    }

    private void AddPoint(PeriodInputs inputs, int hour, int setter, double price)
    {
        if (price != 0)
        {
            Points.Add(new(inputs.Start + hour, setter, price));
            MeanPrices[setter] += inputs.HourWeight / PathLayout.HoursPerYear * price;
        }
    }

    /// <param name="PerMw">Turns a sum over the period into a year's for each MW of the battery.</param>
    private sealed record Trade(OperatedPeriod Period, Column Column, double[] Values, double PerMw, bool IsReserve);
}
