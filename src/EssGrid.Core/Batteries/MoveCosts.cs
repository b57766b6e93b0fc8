namespace EssGrid.Core.Batteries;

/// <summary>A corner of a continuous piecewise-linear cost, with the slope to its right.</summary>
internal readonly record struct Corner(double Kwh, double Cost, double Slope);

/// <summary>Each step's cost as a function of the change in stored energy, from the deepest discharge to the fullest charge.</summary>
internal sealed class MoveCosts
{
    private Corner[] _corners = [];
    private int[] _starts = [];

    public int Steps { get; private set; }

    public ReadOnlySpan<Corner> this[int step] => _corners.AsSpan(_starts[step].._starts[step + 1]);

    /// <param name="toll">Added for each kWh drawn from the cells.</param>
    public void Fill(StepCosts costs, in CellLimits limits, double toll)
    {
        Steps = costs.Steps;
        Buffers.Reserve(ref _corners, costs.AllCharge.Length + costs.AllDischarge.Length + Steps);
        Buffers.Reserve(ref _starts, Steps + 1);
        double deepest = -Math.Min(limits.DischargeKwh, limits.UsableKwh), fullest = Math.Min(limits.ChargeKwh, limits.UsableKwh);
        var count = 0;
        for (var step = 0; step < Steps; step++)
        {
            Corner corner = default;
            foreach (var band in costs.Discharge(step))
            {
                if (corner.Kwh > deepest)
                {
                    double kwh = Math.Max(corner.Kwh - band.Kwh, deepest), slope = band.Price - toll;
                    _corners[count++] = corner = new(kwh, corner.Cost + (slope * (kwh - corner.Kwh)), slope);
                }
            }

            _corners.AsSpan(_starts[step]..count).Reverse();
            corner = default;
            foreach (var band in costs.Charge(step))
            {
                if (corner.Kwh < fullest)
                {
                    _corners[count++] = corner with { Slope = band.Price };
                    var kwh = Math.Min(corner.Kwh + band.Kwh, fullest);
                    corner = new(kwh, corner.Cost + (band.Price * (kwh - corner.Kwh)), 0);
                }
            }

            _corners[count++] = corner;
            _starts[step + 1] = count;
        }
    }

    /// <summary>The longest stretch of convex steps, going round the day.</summary>
    public (int First, int Count) LongestConvexRun()
    {
        var (longest, count) = ((First: 0, Count: 0), 0);
        for (var i = 0; i < 2 * Steps; i++)
        {
            count = IsConvex(this[i % Steps]) ? Math.Min(count + 1, Steps) : 0;
            longest = count > longest.Count ? ((i + 1 - count) % Steps, count) : longest;
        }

        return longest;
    }

    /// <summary>The value of a stored kWh at which a battery of endless capacity would take in as much as it gives out.</summary>
    public double BalancingPrice()
    {
        double high = 0;
        foreach (var corner in _corners.AsSpan(0, _starts[Steps]))
        {
            high = Math.Max(high, Math.Abs(corner.Slope));
        }

        var low = -high;
        for (var halving = 0; halving < 16; halving++)
        {
            double price = (low + high) / 2, netKwh = 0;
            for (var step = 0; step < Steps; step++)
            {
                var (moveKwh, least) = (0.0, double.PositiveInfinity);
                foreach (var corner in this[step])
                {
                    (moveKwh, least) = corner.Cost - (price * corner.Kwh) is var cost && cost < least ? (corner.Kwh, cost) : (moveKwh, least);
                }

                netKwh += moveKwh;
            }

            (low, high) = netKwh < 0 ? (price, high) : (low, price);
        }

        return (low + high) / 2;
    }

    private static bool IsConvex(ReadOnlySpan<Corner> corners)
    {
        var i = 1;
        while (i < corners.Length - 1 && corners[i].Slope >= corners[i - 1].Slope)
        {
            i++;
        }

        return i >= corners.Length - 1;
    }
}
