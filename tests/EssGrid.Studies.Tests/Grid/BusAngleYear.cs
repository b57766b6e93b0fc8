using EssGrid.Core.Networks;
using EssGrid.Core.Optimization;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>One path of the <see cref="BusAngleModel"/>, with every column and row written out.</summary>
internal sealed class BusAngleYear
{
    private const double Infinity = double.PositiveInfinity;

    private readonly LinearProgram _program;
    private readonly GridProblem _problem;
    private readonly ImmutableArray<double> _path;
    private readonly ILookup<object, int> _added;
    private readonly double _weight;
    private readonly List<(int Column, double Value)> _renewable = [];
    private int[][] _balances = [];
    private int[] _reserves = [];
    private int _start;
    private int _hours;
    private double _hourWeight;
    private double _demandMwh;

    /// <param name="grid">What is added is known by a unit's name, or a branch's index.</param>
    public BusAngleYear(
        LinearProgram program,
        GridProblem problem,
        (PlanningStage Stage, List<Bought> Batteries, ILookup<object, int> Added) grid,
        ImmutableArray<double> path,
        double weight)
    {
        (var stage, var batteries, _added) = grid;
        _program = program;
        _problem = problem;
        _path = path;
        _weight = weight;
        for (var index = 0; index < problem.Scenarios.Layout.Periods.Length; index++)
        {
            AddPeriod(index, stage, batteries);
        }

        if (Policy.RenewableShare > 0)
        {
            _renewable.Add((Column(problem.Penalties.UnmetRenewablePerMwh), _hourWeight));
            program.AddRow(Policy.RenewableShare * _demandMwh / 8760, Infinity, [.. _renewable.Select(term => (term.Column, term.Value / 8760))]);
        }
    }

    public List<(int Column, double Value)> Costs { get; } = [];

    private GridPolicy Policy => _problem.Policy;

    private IEnumerable<int> Hours => Enumerable.Range(0, _hours);

    private void AddPeriod(int period, PlanningStage stage, List<Bought> batteries)
    {
        var layout = _problem.Scenarios.Layout;
        _start = layout.Start(period);
        _hours = layout.Periods[period].Hours;
        _hourWeight = 8760 * layout.Periods[period].Weight / layout.Periods.Sum(each => each.Weight * each.Hours);
        _balances = [.. Hours.Select(hour => AddNetwork(stage, hour))];
        _reserves = [.. Hours.Select(_ => _program.AddRow(0, Infinity, (Column(_problem.Penalties.UnmetReservePerMwh), 1)))];
        foreach (var unit in _problem.ThermalUnits)
        {
            AddThermal(unit, unit.Options ?? new());
        }

        var farms = _problem.Farms.Select(farm =>
        {
            var addedMw = farm.Type == FarmType.Wind ? stage.AddedWindMw : stage.AddedSolarMw;
            var capacityMw = farm.CapacityMw * (1 + (addedMw / _problem.Farms.Where(other => other.Type == farm.Type).Sum(other => other.CapacityMw)));
            return AddFarm(farm.Name, farm.Bus, capacityMw, farm.CostPerMwh, (farm.Options ?? new()) with { Series = farm.Series });
        }).ToList();
        foreach (var unit in _problem.OtherUnits ?? [])
        {
            AddOther(unit, unit.Options);
        }

        foreach (var (site, technology, power, energy, _) in batteries)
        {
            var efficiency = technology.RoundTripEfficiency ?? _problem.Storage.RoundTripEfficiency;
            var wear = _problem.Storage.OperatingCostPerMwh;
            var farm = site.Farm is { } index ? farms[index] : null;
            AddBattery(site.Bus, power, energy, 1 / efficiency, efficiency, technology.SelfDischargePerDay, wear, _ => wear, farm);
        }
    }

    private void AddOther(Unit unit, UnitOptions options)
    {
        if (unit.Type == UnitType.Storage)
        {
            var power = _program.AddColumn(0, unit.CapacityMw, unit.CapacityMw);
            var energy = _program.AddColumn(0, options.EnergyMwh, options.EnergyMwh);
            var chargePerMw = (options.ChargeMw ?? unit.CapacityMw) / unit.CapacityMw;
            AddBattery(unit.Bus, power, energy, chargePerMw, options.RoundTripEfficiency ?? 0.85, 0, 0, hour => EnergyCost(unit.CostPerMwh, options, hour), null);
        }
        else if (options.EnergyMwh > 0)
        {
            AddReservoir(unit, options);
        }
        else
        {
            AddFarm(unit.Name, unit.Bus, unit.CapacityMw, unit.CostPerMwh, options);
        }
    }

    private int[] AddNetwork(PlanningStage stage, int hour)
    {
        var network = _problem.Network;
        int[] balances = [.. network.Buses.Select(bus => _program.AddRow(bus.ShuntMw, bus.ShuntMw))];
        foreach (var (index, bus) in network.Buses.Index())
        {
            AddLoad(balances[index], bus.LoadMw * stage.LoadScale * Profile(_problem.LoadSeries[index], hour), _problem.Penalties.UnservedLoadPerMwh);
        }

        foreach (var load in _problem.DispatchableLoads ?? [])
        {
            AddLoad(balances[load.Bus], load.Mw, load.ValuePerMwh ?? _problem.Penalties.UnservedLoadPerMwh);
        }

        var flows = AddFlows(balances, lost: null);
        foreach (var lost in (_problem.Security?.Outages ?? []).Where(lost => !Splits(lost)))
        {
            // After an outage each bus sends out what it did before.
            int[] after = [.. balances.Select(_ => _program.AddRow(0, 0))];
            AddFlows(after, lost);
            foreach (var (branch, flow) in network.Branches.Zip(flows))
            {
                _program.Set(after[branch.From], flow, 1);
                _program.Set(after[branch.To], flow, -1);
            }
        }

        foreach (var line in network.DcLines ?? [])
        {
            var (sent, arriving) = (_program.AddColumn(0, line.MinMw, line.MaxMw), _program.AddColumn(0, -Infinity));
            _program.AddRow(line.LossMw, line.LossMw, (sent, 1 - line.LossShare), (arriving, -1));
            _program.Set(balances[line.From], sent, -1);
            _program.Set(balances[line.To], arriving, 1);
        }

        return balances;
    }

    private bool Splits(int lost) =>
        Islands.Of(_problem.Network with { Branches = _problem.Network.Branches.RemoveAt(lost) }).Count > Islands.Of(_problem.Network).Count;

    /// <summary>A DC power flow of its own, with one branch out or none. A column of angles holds base MVA × radians.</summary>
    private List<int> AddFlows(int[] balances, int? lost)
    {
        var network = _problem.Network;
        int[] angles = [.. network.Buses.Select(_ => _program.AddColumn(0, -Infinity))];
        List<int> flows = [];
        foreach (var (index, branch) in network.Branches.Index().Where(branch => branch.Index != lost))
        {
            var flow = _program.AddColumn(0, -Infinity);
            var ratingMw = (lost is null ? branch.RatingMw : _problem.Security!.RatingsMw[index]) is > 0 and var rated ? rated : Infinity;
            _program.AddRow(-Infinity, ratingMw, [(flow, 1), .. Added(index, -1)]);
            _program.AddRow(-ratingMw, Infinity, [(flow, 1), .. Added(index, 1)]);
            var (shift, swing) = (network.BaseMva * branch.ShiftDegrees * Math.PI / 180, lost is null ? network.BaseMva * Math.PI / 2 : Infinity);
            _program.AddRow(shift, shift, (angles[branch.From], 1), (angles[branch.To], -1), (flow, -branch.ReactancePu * branch.Tap));
            _program.AddRow(-swing, swing, (angles[branch.From], 1), (angles[branch.To], -1));
            _program.Set(balances[branch.From], flow, -1);
            _program.Set(balances[branch.To], flow, 1);
            flows.Add(flow);
        }

        return flows;
    }

    private IEnumerable<(int, double)> Added(object what, double multiple) => _added[what].Select(column => (column, multiple));

    /// <summary>Generation of at least the must-run share of what is available, with what is added.</summary>
    private int Output(string name, int bus, int hour, double capacityMw, double costPerMwh, UnitOptions options)
    {
        var output = Generation(bus, hour, EnergyCost(costPerMwh, options, hour), 0, Infinity);
        var least = options.MustRun * Profile(options.Series, hour);
        _program.AddRow(least * capacityMw, Infinity, [(output, 1), .. Added(name, -least)]);
        return output;
    }

    private void AddLoad(int balance, double demandMw, double valuePerMwh)
    {
        var shed = Column(valuePerMwh, 0, Math.Max(0, demandMw));
        _program.Set(balance, _program.AddColumn(0, demandMw, demandMw), -1);
        _program.Set(balance, shed, 1);
        _renewable.Add((shed, _hourWeight * Policy.RenewableShare));
        _demandMwh += _hourWeight * demandMw;
    }

    private void AddThermal(ThermalUnit unit, UnitOptions options)
    {
        var isCommitted = options.MinMw != 0 || options.NoLoadCostPerH != 0 || options.StartCost != 0;
        int[] on = [.. Hours.Select(_ => Column(options.NoLoadCostPerH, isCommitted ? 0 : 1, 1))];
        int[] start = [.. Hours.Select(hour => Column(options.StartCost, 0, hour == 0 ? 0 : 1))];
        int[] stop = [.. Hours.Select(hour => Column(0, 0, hour == 0 ? 0 : 1))];
        var output = new int[_hours];
        foreach (var hour in Hours)
        {
            var (availableMw, cost) = (unit.CapacityMw * Profile(options.Series, hour), EnergyCost(unit.CostPerMwh, options, hour));
            output[hour] = Output(unit.Name, unit.Bus, hour, unit.CapacityMw, unit.CostPerMwh, options);
            var reserve = Column(Policy.ReserveCostFraction * cost);
            _program.Set(_reserves[hour], reserve, 1);
            _program.AddRow(-Infinity, 0, [(output[hour], 1), (reserve, 1), (on[hour], -availableMw), .. Added(unit.Name, -Profile(options.Series, hour))]);
            _program.AddRow(0, Infinity, (output[hour], 1), (on[hour], -options.MinMw));
            IEnumerable<(int, double)> Last(int[] columns, double? hours) =>
                columns.Take(hour + 1).TakeLast((int)Math.Ceiling(hours ?? 1)).Select(column => (column, 1.0));
            _program.AddRow(-Infinity, 0, [(on[hour], -1), .. Last(start, options.MinUpH)]);
            _program.AddRow(-Infinity, 1, [(on[hour], 1), .. Last(stop, options.MinDownH)]);
            if (hour > 0)
            {
                var rampMw = options.RampMwPerH ?? Infinity;
                _program.AddRow(0, 0, (on[hour], 1), (on[hour - 1], -1), (start[hour], -1), (stop[hour], 1));
                _program.AddRow(-Infinity, rampMw, (output[hour], 1), (output[hour - 1], -1), (start[hour], -options.MinMw));
                _program.AddRow(-Infinity, rampMw, (output[hour - 1], 1), (output[hour], -1), (stop[hour], -options.MinMw));
            }
        }
    }

    private FarmRows AddFarm(string name, int bus, double capacityMw, double costPerMwh, UnitOptions options)
    {
        var rows = new int[_hours];
        foreach (var hour in Hours)
        {
            var availableMw = capacityMw * Profile(options.Series, hour);
            var output = Output(name, bus, hour, capacityMw, costPerMwh, options);
            _renewable.Add((output, _hourWeight));
            rows[hour] = _program.AddRow(-Infinity, availableMw, [(output, 1), .. Added(name, -Profile(options.Series, hour))]);
        }

        return new(rows, hour => EnergyCost(costPerMwh, options, hour));
    }

    private void AddReservoir(Unit unit, UnitOptions options)
    {
        int[] levels = [.. Enumerable.Range(0, _hours + 1).Select(_ => Column(0, 0, options.EnergyMwh))];
        _program.AddRow(0, 0, (levels[0], 1), (levels[^1], -1));
        foreach (var hour in Hours)
        {
            var output = Generation(unit.Bus, hour, EnergyCost(unit.CostPerMwh, options, hour), options.MustRun * unit.CapacityMw, unit.CapacityMw);
            var inflowMw = unit.CapacityMw * Profile(options.Series, hour);
            _renewable.Add((output, _hourWeight));
            _program.AddRow(inflowMw, inflowMw, (levels[hour + 1], 1), (levels[hour], -1), (output, 1), (Column(0), 1));
        }
    }

    private void AddBattery(
        int bus, int power, int energy, double chargePerMw, double efficiency, double leak, double chargeCost, Func<int, double> dischargeCost, FarmRows? farm)
    {
        int[] levels = [.. Enumerable.Range(0, _hours + 1).Select(_ => Column(0))];
        _program.AddRow(0, 0, (levels[0], 1), (levels[^1], -1));
        _program.AddRow(0, _problem.Storage.PeriodEnds == PeriodEnds.Cyclic ? Infinity : 0, (levels[0], 1));
        foreach (var hour in Hours)
        {
            var (charge, discharge) = (Column(chargeCost + (farm?.Cost(hour) ?? 0)), Column(dischargeCost(hour)));
            var reserve = Column(0, 0, _problem.Storage.HoldsReserve ? Infinity : 0);
            _program.AddRow(0, 0, (levels[hour + 1], 1), (levels[hour], -Math.Pow(1 - leak, 1 / 24.0)), (charge, -efficiency), (discharge, 1));
            _program.AddRow(-Infinity, 0, (levels[hour + 1], 1), (energy, -1));
            _program.AddRow(-Infinity, 0, (discharge, 1), (reserve, 1), (power, -1));
            _program.AddRow(-Infinity, 0, (reserve, 1), (levels[hour + 1], -1));
            _program.AddRow(-Infinity, 0, (charge, 1), (discharge, farm is null ? chargePerMw : 0), (power, -chargePerMw));
            _program.Set(_reserves[hour], reserve, 1);
            _program.Set(_balances[hour][bus], discharge, 1);
            _program.Set(farm?.Rows[hour] ?? _balances[hour][bus], charge, farm is null ? -1 : 1);
            _renewable.Add((discharge, _hourWeight));
            _renewable.Add((charge, farm is null ? -_hourWeight : 0));
        }
    }

    private int Generation(int bus, int hour, double costPerMwh, double leastMw, double mostMw)
    {
        var output = Column(costPerMwh, leastMw, mostMw);
        _program.Set(_balances[hour][bus], output, 1);
        _program.Set(_reserves[hour], output, -Policy.ReserveMargin);
        return output;
    }

    private int Column(double cost, double lower = 0, double upper = Infinity)
    {
        var column = _program.AddColumn(_weight * _hourWeight * cost, lower, upper);
        Costs.Add((column, _hourWeight * cost));
        return column;
    }

    private double EnergyCost(double costPerMwh, UnitOptions options, int hour) =>
        (costPerMwh * Profile(options.CostSeries, hour)) + (Policy.Co2PricePerT * options.Co2TPerMwh);

    private double Profile(int? series, int hour) => series is { } index ? _path[(index * _problem.Scenarios.Layout.Hours()) + _start + hour] : 1;

    /// <summary>For each hour, the row that limits what is taken from a farm, and what a MWh of it costs.</summary>
    private sealed record FarmRows(int[] Rows, Func<int, double> Cost);
}
