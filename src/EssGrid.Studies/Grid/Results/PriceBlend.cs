using System.Numerics.Tensors;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>One path's prices under a <see cref="PriceMix"/>, gathered as the path is operated with each of its plans.</summary>
/// <param name="capacities">Those of the plan that is to be paid at these prices.</param>
internal sealed class PriceBlend(PathOperator grid, double[] capacities)
{
    private readonly Dictionary<(int Period, Column Column), double[]> _netCosts = [];
    private double _weight;

    /// <summary>The points of one hour and setter add up to its price.</summary>
    public List<PricePoint> Points { get; } = [];

    /// <summary>By hour: the cost of a column of a part that is built, less what it earns outside that part.</summary>
    public double[] NetCosts(int period, Column column) => _netCosts[(period, column)];

    /// <summary>Adds the prices of the operation that the workspace holds.</summary>
    public void Add(double weight)
    {
        _weight += weight;
        foreach (var period in grid.Periods)
        {
            AddPoints(period, weight);
            var built = period.Inputs.Statement.SizedParts.Where(part => part.SizeAt(capacities) > 0);
            foreach (var column in built.SelectMany(part => part.Columns))
            {
                var key = (period.Inputs.Index, column);
                var sum = _netCosts.TryGetValue(key, out var known) ? known : _netCosts[key] = period.Inputs.NewHours();
                TensorPrimitives.MultiplyAdd(period.Prices.NetCosts(column), weight, sum, sum);
            }
        }
    }

    /// <summary>Gives whatever weight is left to the operation that the workspace holds.</summary>
    public void Complete()
    {
        if (_weight < 1 - 1e-9)
        {
            Add(1 - _weight);
        }
    }

    private void AddPoints(OperatedPeriod period, double weight)
    {
        var (inputs, setters) = (period.Inputs, new PriceSetters(period.Inputs.Statement));
        foreach (var (setter, row) in setters.Rows.Index())
        {
            var prices = period.Prices.OfRows[row.Index];
            for (var hour = 0; hour < prices.Length; hour++)
            {
                if (prices[hour] != 0)
                {
                    Points.Add(new(inputs.Start + hour, setter, weight * prices[hour]));
                }
            }
        }

        foreach (var (limit, hour, price) in period.Prices.Congestion)
        {
            Points.Add(new(inputs.Start + hour, setters.OfFlowLimit(limit), weight * price));
        }
    }
}
