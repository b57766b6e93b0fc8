using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>The dual solution of a period, and the lower bound that it proves.</summary>
internal sealed class PeriodPrices(GridModel model, PeriodInputs inputs)
{
    private readonly GridProblem _problem = model.Problem;
    private readonly HourlyTable _islands = new();
    private readonly HourlyTable _scratch = new();
    private readonly List<(int Branch, int Hour, double Price)> _congestion = [];

    /// <summary>By bus: what a generator earns for a MWh, net of the reserve that it calls for.</summary>
    public HourlyTable Nodal { get; } = new();

    /// <summary>By farm: the dual of its row, which is what wind or sun is worth there beyond feeding it in.</summary>
    public HourlyTable Scarcity { get; } = new();

    public double[] Reserve { get; } = new double[inputs.Hours];

    public double Renewable { get; private set; }

    /// <summary>The lines whose limit has a price: positive at the lower limit, negative at the upper.</summary>
    public List<(int Branch, int Hour, double Price)> Congestion => _congestion;

    public void Read(PeriodProgram program, ReadOnlySpan<double> duals, double renewablePrice)
    {
        var (network, hours) = (model.Network, inputs.Hours);
        Renewable = renewablePrice;
        _congestion.Clear();
        _islands.Reset(network.Islands.Count, hours);
        Nodal.Reset(_problem.Network.Buses.Length, hours);
        Scarcity.Reset(_problem.Farms.Length, hours);
        for (var hour = 0; hour < hours; hour++)
        {
            Reserve[hour] = Math.Clamp(duals[program.ReserveRow(hour)] / program.Scale, 0, _problem.Penalties.UnmetReservePerMwh);
            for (var island = 0; island < network.Islands.Count; island++)
            {
                _islands[island][hour] = duals[program.BalanceRow(island, hour)] / program.Scale;
            }

            foreach (var line in program.Lines(hour))
            {
                var (price, branch) = (duals[line.Row] / program.Scale, _problem.Network.Branches[line.Branch]);
                if (price != 0)
                {
                    _congestion.Add((line.Branch, hour, price));
                    Nodal[branch.From][hour] += price * network.Susceptance(line.Branch);
                    Nodal[branch.To][hour] -= price * network.Susceptance(line.Branch);
                }
            }

            for (var farm = 0; farm < _problem.Farms.Length; farm++)
            {
                if (program.FarmRow(farm, hour) is >= 0 and var row)
                {
                    Scarcity[farm][hour] = Math.Max(0, -duals[row] / program.Scale);
                }
            }
        }

        if (_congestion.Count > 0)
        {
            network.SolveSusceptances(Nodal, _scratch);
        }

        for (var bus = 0; bus < _problem.Network.Buses.Length; bus++)
        {
            Nodal.Add(bus, 1, _islands, network.Islands.OfBus[bus]);
        }
    }

    /// <summary>What a MWh shed saves beyond its penalty.</summary>
    public double SheddingGain(int bus, int hour) =>
        Nodal[bus][hour] + (_problem.Policy.ReserveMargin * Reserve[hour]) + (_problem.Policy.RenewableShare * Renewable)
        - _problem.Penalties.UnservedLoadPerMwh;

    /// <summary>No nodal price up to this one makes shedding pay, in any hour.</summary>
    public double SheddingThreshold() =>
        _problem.Penalties.UnservedLoadPerMwh
        - (_problem.Policy.ReserveMargin * Reserve.Max()) - (_problem.Policy.RenewableShare * Renewable);

    /// <summary>What a MWh earns when its farm feeds it to the grid.</summary>
    public double FeedInValue(int farm, int hour) => Nodal[_problem.Farms[farm].Bus][hour] + Renewable - _problem.Farms[farm].CostPerMwh;

    /// <summary>
    /// The Lagrangian of the full model at these prices, with no storage: every unit, load and farm does what pays it best.
    /// By weak duality that, less the batteries' profits, bounds cost + renewable price × deficit from below, however good the prices are.
    /// </summary>
    public double LowerBoundWithoutStorage()
    {
        var bound = inputs.Cost + (Renewable * inputs.RenewableDeficitMwh) - ThermalProfit() - SheddingProfit() - ScarcityRent();
        for (var hour = 0; hour < inputs.Hours; hour++)
        {
            bound += Reserve[hour] * inputs.ReserveNeedMw(hour);
            for (var island = 0; island < model.Network.Islands.Count; island++)
            {
                bound += _islands[island][hour] * inputs.ResidualMw[island][hour];
            }
        }

        foreach (var (branch, hour, price) in _congestion)
        {
            var limitMw = price > 0 ? model.FlowLimits[branch].LowerMw : model.FlowLimits[branch].UpperMw;
            bound += price * (limitMw - inputs.FlowsMw[branch][hour]);
        }

        return bound;
    }

    private double ThermalProfit()
    {
        var profit = 0.0;
        foreach (var unit in _problem.ThermalUnits)
        {
            var prices = Nodal[unit.Bus];
            var (reserveCost, margin) = (unit.CostPerMwh * _problem.Policy.ReserveCostFraction, 0.0);
            for (var hour = 0; hour < prices.Length; hour++)
            {
                margin += double.MaxNative(0, double.MaxNative(prices[hour] - unit.CostPerMwh, Reserve[hour] - reserveCost));
            }

            profit += margin * unit.CapacityMw;
        }

        return profit;
    }

    private double SheddingProfit()
    {
        var (profit, threshold) = (0.0, SheddingThreshold());
        for (var bus = 0; bus < _problem.Network.Buses.Length; bus++)
        {
            if (Nodal.IsWithin(bus, double.MinValue, threshold))
            {
                continue;
            }

            for (var hour = 0; hour < inputs.Hours; hour++)
            {
                profit += Math.Max(0, SheddingGain(bus, hour)) * Math.Max(0, inputs.DemandMw[bus][hour]);
            }
        }

        return profit;
    }

    /// <summary>Where feeding in loses money, curtailing pays, and availability is worth at least that loss.</summary>
    private double ScarcityRent()
    {
        var rent = 0.0;
        for (var farm = 0; farm < _problem.Farms.Length; farm++)
        {
            var scarcity = Scarcity[farm];
            var availableMw = inputs.AvailableMw[farm];
            var prices = Nodal[_problem.Farms[farm].Bus];
            var breakEven = _problem.Farms[farm].CostPerMwh - Renewable;
            for (var hour = 0; hour < scarcity.Length; hour++)
            {
                rent += double.MaxNative(scarcity[hour], breakEven - prices[hour]) * availableMw[hour];
            }
        }

        return rent;
    }
}
