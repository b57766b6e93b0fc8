using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>
/// Writes the operation of one period, equations (4) to (17), as departures from its base case, with shift factors in place of angles.
/// A line limit, a curtailment, a load to shed or a battery is written only if the basis holds its key: <see cref="Screening"/> puts it
/// there. Elastic columns keep the program feasible meanwhile.
/// </summary>
internal sealed class PeriodProgram(GridModel model, PeriodInputs inputs, WarmProgram warm, Basis basis)
{
    private readonly GridProblem _problem = model.Problem;
    private readonly LinearProgram _program = warm.Program;
    private readonly PeriodKeys _keys = inputs.Keys;
    private readonly int _hours = inputs.Hours;
    private readonly List<Column> _columns = [];
    private readonly List<WatchedLine>[] _lines = [.. Enumerable.Range(0, inputs.Hours).Select(_ => new List<WatchedLine>())];
    private readonly int[] _balanceRows = new int[model.Network.Islands.Count * inputs.Hours];
    private readonly int[] _reserveRows = new int[inputs.Hours];
    private readonly int[] _farmRows = new int[model.Problem.Farms.Length * inputs.Hours];
    private readonly double[] _farmChargeMw = new double[model.Problem.Farms.Length];
    private Terms _terms;

    public int FirstColumn { get; private set; }

    public ReadOnlySpan<Column> Columns => CollectionsMarshal.AsSpan(_columns);

    public double Scale => _terms.Scale;

    public int BalanceRow(int island, int hour) => _balanceRows[(island * _hours) + hour];

    public int ReserveRow(int hour) => _reserveRows[hour];

    /// <summary>-1 where the farm's availability cannot bind.</summary>
    public int FarmRow(int farm, int hour) => _farmRows[(farm * _hours) + hour];

    public ReadOnlySpan<WatchedLine> Lines(int hour) => CollectionsMarshal.AsSpan(_lines[hour]);

    public void Write(ReadOnlySpan<double> capacitiesMw, Terms terms)
    {
        (_terms, FirstColumn) = (terms, _program.Columns);
        _columns.Clear();
        AddPowerBalance();
        AddLineLimits();
        AddReserve();
        AddThermalUnits();
        AddUnservedLoad();
        AddFarms(capacitiesMw);
        AddBatteries(capacitiesMw);
    }

    /// <summary>(7), summed over each island.</summary>
    private void AddPowerBalance()
    {
        for (var island = 0; island < model.Network.Islands.Count; island++)
        {
            var key = _keys.BalanceRow(island);
            for (var hour = 0; hour < _hours; hour++)
            {
                var residualMw = inputs.ResidualMw[island][hour];
                _balanceRows[(island * _hours) + hour] = AddElasticRow(key, hour, residualMw, residualMw, Activity.Imbalance, island);
            }
        }
    }

    /// <summary>(14) to (16).</summary>
    private void AddLineLimits()
    {
        foreach (var lines in _lines)
        {
            lines.Clear();
        }

        for (var branch = 0; branch < model.FlowLimits.Length; branch++)
        {
            var key = _keys.LineRow(branch);
            if (basis.AllAbsent(key, _hours))
            {
                continue;
            }

            for (var hour = 0; hour < _hours; hour++)
            {
                if (basis[key + hour] != BasisStatus.Absent)
                {
                    var ((lowerMw, upperMw), baseMw) = (model.FlowLimits[branch], inputs.FlowsMw[branch][hour]);
                    var row = AddElasticRow(key, hour, lowerMw - baseMw, upperMw - baseMw, Activity.Overload, branch);
                    _lines[hour].Add(new(branch, row, model.Network.ShiftFactors(branch)));
                }
            }
        }
    }

    /// <summary>
    /// (12). Generation equals demand less what is shed or discharged, so the row counts those, and generators need no entry.
    /// </summary>
    private void AddReserve()
    {
        var plentyMw = inputs.PlentyMw * (1 + _problem.Policy.ReserveMargin);
        var penalty = _problem.Penalties.UnmetReservePerMwh;
        for (var hour = 0; hour < _hours; hour++)
        {
            _reserveRows[hour] = warm.AddRow(_keys.ReserveRow + hour, inputs.ReserveNeedMw(hour), plentyMw);
            var unmet = Add(_keys.UnmetReserve, plentyMw, new(Activity.UnmetReserve, 0, hour, 0, 0, penalty, 0));
            _program.Set(_reserveRows[hour], unmet, 1);
        }
    }

    /// <summary>(4).</summary>
    private void AddThermalUnits()
    {
        for (var index = 0; index < _problem.ThermalUnits.Length; index++)
        {
            var unit = _problem.ThermalUnits[index];
            var reserveCost = unit.CostPerMwh * _problem.Policy.ReserveCostFraction;
            for (var hour = 0; hour < _hours; hour++)
            {
                var row = warm.AddRow(_keys.CapacityRow(index) + hour, -1, unit.CapacityMw);
                var energy = Add(_keys.Energy(index), unit.CapacityMw, new(Activity.Energy, index, hour, unit.Bus, 1, unit.CostPerMwh, 0));
                _program.Set(row, energy, 1);
                var reserve = Add(_keys.Reserve(index), unit.CapacityMw, new(Activity.Reserve, index, hour, 0, 0, reserveCost, 0));
                _program.Set(row, reserve, 1);
                _program.Set(_reserveRows[hour], reserve, 1);
            }
        }
    }

    /// <summary>(17).</summary>
    private void AddUnservedLoad()
    {
        var (policy, penalty) = (_problem.Policy, _problem.Penalties.UnservedLoadPerMwh);
        for (var bus = 0; bus < _problem.Network.Buses.Length; bus++)
        {
            var key = _keys.Unserved(bus);
            if (basis.AllAbsent(key, _hours))
            {
                continue;
            }

            for (var hour = 0; hour < _hours; hour++)
            {
                if (basis[key + hour] != BasisStatus.Absent)
                {
                    var column = new Column(Activity.Unserved, bus, hour, bus, 1, penalty, policy.RenewableShare);
                    _program.Set(_reserveRows[hour], Add(key, Math.Max(0, inputs.DemandMw[bus][hour]), column), policy.ReserveMargin);
                }
            }
        }
    }

    /// <summary>(5) and (6): what is curtailed and what is charged cannot exceed what is available.</summary>
    private void AddFarms(ReadOnlySpan<double> capacitiesMw)
    {
        Array.Clear(_farmChargeMw);
        for (var unit = 0; unit < capacitiesMw.Length; unit++)
        {
            if (capacitiesMw[unit] > 0 && SiteOf(unit).Farm is { } farm && IsPresent(unit))
            {
                _farmChargeMw[farm] += capacitiesMw[unit] / _problem.Storage.RoundTripEfficiency;
            }
        }

        Array.Fill(_farmRows, -1);
        for (var index = 0; index < _problem.Farms.Length; index++)
        {
            if (_farmChargeMw[index] != 0 || !basis.AllAbsent(_keys.Curtailed(index), 2 * _hours))
            {
                AddFarm(index, _farmChargeMw[index]);
            }
        }
    }

    /// <param name="chargeMw">The most that the farm's batteries in the program can take.</param>
    private void AddFarm(int index, double chargeMw)
    {
        var (farm, key) = (_problem.Farms[index], _keys.Curtailed(index));
        for (var hour = 0; hour < _hours; hour++)
        {
            var (availableMw, rowKey) = (inputs.AvailableMw[index][hour], _keys.FarmRow(index) + hour);
            var curtails = basis[key + hour] != BasisStatus.Absent;
            var mayBind = availableMw > 0 && chargeMw > (curtails ? 0 : availableMw);
            var needsRow = mayBind || basis[rowKey] is BasisStatus.AtLower or BasisStatus.AtUpper;
            var row = needsRow ? warm.AddRow(rowKey, -1, availableMw) : -1;
            _farmRows[(index * _hours) + hour] = row;
            if (curtails)
            {
                SetIfPresent(row, Add(key, availableMw, new(Activity.Curtailed, index, hour, farm.Bus, -1, -farm.CostPerMwh, -1)));
            }
        }
    }

    private void AddBatteries(ReadOnlySpan<double> capacitiesMw)
    {
        for (var unit = 0; unit < capacitiesMw.Length; unit++)
        {
            if (IsPresent(unit))
            {
                AddBattery(unit, capacitiesMw[unit]);
            }
        }
    }

    /// <summary>(8) to (11), with the size in the columns' bounds.</summary>
    private void AddBattery(int unit, double sizeMw)
    {
        var (site, margin) = (SiteOf(unit), _problem.Policy.ReserveMargin);
        var (efficiency, operatingCost) = (_problem.Storage.RoundTripEfficiency, _problem.Storage.OperatingCostPerMwh);
        var (chargeMw, energyMwh) = (sizeMw / efficiency, sizeMw * model.Fleet.DesignOf(unit).DurationHours);
        var renewable = site.Farm is null ? 0 : 1;
        for (int hour = 0, level = -1; hour < _hours; hour++)
        {
            var canCharge = site.Farm is not { } sunny || inputs.AvailableMw[sunny][hour] > 0;
            if (level < 0 && !canCharge)
            {
                continue;
            }

            var row = warm.AddRow(_keys.LevelRow(unit) + hour, 0, 0);
            if (level >= 0)
            {
                _program.Set(row, level, -1);
            }

            if (canCharge)
            {
                var charge = Add(_keys.Charge(unit), chargeMw, new(Activity.Charge, unit, hour, site.Bus, -1, operatingCost, -renewable));
                _program.Set(row, charge, -efficiency);
                if (site.Farm is { } farm)
                {
                    SetIfPresent(FarmRow(farm, hour), charge);
                }
                else
                {
                    _program.Set(_reserveRows[hour], charge, -margin);
                }
            }

            var discharge = Add(_keys.Discharge(unit), sizeMw, new(Activity.Discharge, unit, hour, site.Bus, 1, operatingCost, renewable));
            _program.Set(row, discharge, 1);
            _program.Set(_reserveRows[hour], discharge, margin);
            if (hour < _hours - 1)
            {
                level = Add(_keys.Level(unit), energyMwh, new(Activity.Level, unit, hour, 0, 0, 0, 0));
                _program.Set(row, level, 1);
            }
        }
    }

    private StorageSite SiteOf(int unit) => model.Fleet.Sites[model.Fleet.SiteOf(unit)];

    private bool IsPresent(int unit) => !basis.AllAbsent(_keys.LevelRow(unit), _hours);

    private int AddElasticRow(int key, int hour, double lower, double upper, Activity activity, int element)
    {
        var row = warm.AddRow(key + hour, lower, upper);
        var mostMw = inputs.PlentyMw + Math.Max(0, Math.Max(lower, -upper));
        _program.Set(row, Add(key + _hours, mostMw, new(activity, element, hour, 0, 0, _terms.ElasticPrice, 0)), 1);
        _program.Set(row, Add(key + (2 * _hours), mostMw, new(activity, ~element, hour, 0, 0, _terms.ElasticPrice, 0)), -1);
        return row;
    }

    private void SetIfPresent(int row, int column)
    {
        if (row >= 0)
        {
            _program.Set(row, column, 1);
        }
    }

    /// <summary>Adds a column with its entries in the balance, the watched lines and the renewable share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(int key, double mostMw, in Column column)
    {
        _columns.Add(column);
        var cost = _terms.Scale * (column.CostPerMwh - (_terms.RenewablePrice * column.Renewable));
        var index = warm.AddColumn(key + column.Hour, cost, 0, mostMw);
        if (column.Injection != 0)
        {
            Inject(index, column);
        }

        return index;
    }

    private void Inject(int index, in Column column)
    {
        _program.Set(BalanceRow(model.Network.Islands.OfBus[column.Bus], column.Hour), index, column.Injection);
        foreach (ref readonly var line in Lines(column.Hour))
        {
            _program.Set(line.Row, index, column.Injection * line.ShiftFactors[column.Bus]);
        }

        if (_terms.RenewableRow is { } row)
        {
            _program.Set(row, index, _terms.Scale * column.Renewable);
        }
    }
}

internal readonly record struct WatchedLine(int Branch, int Row, double[] ShiftFactors);

/// <summary>How a period takes part in the path's renewable share: at a price, or through a row that all periods share.</summary>
/// <param name="Scale">The period's weight relative to the others in the program.</param>
internal readonly record struct Terms(double Scale, double RenewablePrice, int? RenewableRow, double ElasticPrice);
