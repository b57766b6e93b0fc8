using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid.Model;

/// <summary>Writes the operation of one path into the extensive form: equations (4) to (19).</summary>
internal sealed class ExtensiveYear
{
    private const double Infinity = double.PositiveInfinity;

    private readonly LinearProgram _program;
    private readonly GridModel _model;
    private readonly GridProblem _problem;
    private readonly StageGrid _grid;
    private readonly double[] _path;
    private readonly double _weight;
    private readonly List<(int Column, double Value)> _costs = [];
    private readonly List<(int Column, double Value)> _renewable = [];
    private readonly int[] _balanceRows;
    private readonly int[] _farmRows;
    private double _demandMwh;
    private double _hourWeight;
    private int _hour;
    private int _reserveRow;

    /// <param name="weight">What the year's operating cost counts for in the objective.</param>
    public ExtensiveYear(
        LinearProgram program, GridModel model, StageGrid grid, ExtensiveForm.Battery[] batteries, double[] path, double weight)
    {
        (_program, _model, _problem, _grid, _path, _weight) = (program, model, model.Problem, grid, path, weight);
        (_balanceRows, _farmRows) = (new int[grid.LoadMw.Length], new int[grid.Farms.Length]);
        var levels = new int[batteries.Length];
        foreach (var (index, period) in model.Layout.Periods.Index())
        {
            for (var hour = 0; hour < period.Hours; hour++)
            {
                AddHour(index, hour);
                for (var i = 0; i < batteries.Length; i++)
                {
                    levels[i] = AddBattery(batteries[i], hour == 0 ? null : levels[i], endsEmpty: hour == period.Hours - 1);
                }
            }
        }

        AddRenewableShare();
    }

    /// <summary>The year's operating cost, as a sum over columns.</summary>
    public IReadOnlyList<(int Column, double Value)> Costs => _costs;

    private void AddHour(int period, int hour)
    {
        (_hour, _hourWeight) = (_model.Layout.Start(period) + hour, _model.HourWeights[period]);
        AddPowerBalance();
        AddFlows();
        AddReserve();
        AddThermalUnits();
        AddFarms();
    }

    /// <summary>(7) and (17).</summary>
    private void AddPowerBalance()
    {
        foreach (var (bus, loadMw) in _grid.LoadMw.Index())
        {
            var demandMw = loadMw * Profile(_problem.LoadSeries[bus]);
            var shuntMw = _problem.Network.Buses[bus].ShuntMw;
            _balanceRows[bus] = _program.AddRow(demandMw + shuntMw, demandMw + shuntMw);
            _demandMwh += _hourWeight * demandMw;
            if (demandMw > 0)
            {
                var unserved = AddPower(_problem.Penalties.UnservedLoadPerMwh, demandMw);
                _program.Set(_balanceRows[bus], unserved, 1);
                _renewable.Add((unserved, _hourWeight * _problem.Policy.RenewableShare));
            }
        }
    }

    /// <summary>(14) to (16). Angles are in hundredths of a radian, which keeps the coefficients near 1.</summary>
    private void AddFlows()
    {
        var islands = _model.Network.Islands;
        int AddAngle(int island, int bus) =>
            islands.References[island] == bus ? _program.AddColumn(0, 0, 0) : _program.AddColumn(0, -Infinity);
        var angles = islands.OfBus.Select(AddAngle).ToArray();
        foreach (var (index, branch) in _problem.Network.Branches.Index().Where(branch => branch.Item.From != branch.Item.To))
        {
            var susceptance = _problem.Network.BaseMva / (branch.ReactancePu * branch.Tap);
            var shiftMw = -susceptance * branch.ShiftDegrees * Math.PI / 180;
            var flow = _program.AddColumn(0, _model.FlowLimits[index].LowerMw, _model.FlowLimits[index].UpperMw);
            _program.AddRow(shiftMw, shiftMw, (flow, 1), (angles[branch.From], -susceptance / 100), (angles[branch.To], susceptance / 100));
            _program.Set(_balanceRows[branch.From], flow, -1);
            _program.Set(_balanceRows[branch.To], flow, 1);
        }
    }

    /// <summary>(12).</summary>
    private void AddReserve() => _reserveRow = _program.AddRow(0, Infinity, (AddPower(_problem.Penalties.UnmetReservePerMwh), 1));

    /// <summary>(4).</summary>
    private void AddThermalUnits()
    {
        foreach (var unit in _problem.ThermalUnits)
        {
            var reserve = AddPower(unit.CostPerMwh * _problem.Policy.ReserveCostFraction);
            _program.Set(_reserveRow, reserve, 1);
            _program.AddRow(-Infinity, unit.CapacityMw, (AddGeneration(unit.Bus, unit.CostPerMwh), 1), (reserve, 1));
        }
    }

    /// <summary>(5) and (6).</summary>
    private void AddFarms()
    {
        foreach (var (index, farm) in _grid.Farms.Index())
        {
            var output = AddGeneration(farm.Bus, farm.CostPerMwh);
            _farmRows[index] = _program.AddRow(-Infinity, farm.CapacityMw * Profile(farm.Series), (output, 1));
            _renewable.Add((output, _hourWeight));
        }
    }

    /// <summary>(8) to (11). Returns the column of the stored energy.</summary>
    private int AddBattery(ExtensiveForm.Battery battery, int? levelBefore, bool endsEmpty)
    {
        var (site, storage) = (_model.Fleet.Sites[battery.Site], _problem.Storage);
        var sunCost = site.Farm is { } source ? _grid.Farms[source].CostPerMwh : 0;
        var (charge, discharge) = (AddPower(storage.OperatingCostPerMwh + sunCost), AddPower(storage.OperatingCostPerMwh));
        var level = _program.AddColumn(0, 0, endsEmpty ? 0 : Infinity);
        var row = _program.AddRow(0, 0, (level, 1), (charge, -storage.RoundTripEfficiency), (discharge, 1));
        if (levelBefore is { } before)
        {
            _program.Set(row, before, -1);
        }

        _program.AddRow(-Infinity, 0, (level, 1), (battery.Energy, -1));
        _program.AddRow(-Infinity, 0, (discharge, 1), (battery.Power, -1));
        _program.AddRow(-Infinity, 0, (charge, storage.RoundTripEfficiency), (battery.Power, -1));
        _program.Set(_balanceRows[site.Bus], discharge, 1);
        if (site.Farm is { } farm)
        {
            _program.Set(_farmRows[farm], charge, 1);
            _renewable.Add((discharge, _hourWeight));
        }
        else
        {
            _program.Set(_balanceRows[site.Bus], charge, -1);
        }

        return level;
    }

    /// <summary>(13), divided by the mean weight of an hour.</summary>
    private void AddRenewableShare()
    {
        _hourWeight = PathLayout.HoursPerYear / _model.PathHours;
        _renewable.Add((AddPower(_problem.Penalties.UnmetRenewablePerMwh), _hourWeight));
        var required = _problem.Policy.RenewableShare * _demandMwh / _hourWeight;
        _program.AddRow(required, Infinity, [.. _renewable.Select(term => (term.Column, term.Value / _hourWeight))]);
    }

    private int AddGeneration(int bus, double costPerMwh)
    {
        var output = AddPower(costPerMwh);
        _program.Set(_balanceRows[bus], output, 1);
        _program.Set(_reserveRow, output, -_problem.Policy.ReserveMargin);
        return output;
    }

    private int AddPower(double costPerMwh, double mostMw = Infinity)
    {
        var column = _program.AddColumn(_weight * _hourWeight * costPerMwh, 0, mostMw);
        _costs.Add((column, _hourWeight * costPerMwh));
        return column;
    }

    private double Profile(int series) => _model.Series(_path, series, _hour, 1)[0];
}
