using System.Globalization;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;
using MathNet.Numerics.LinearAlgebra;
using Xunit;

namespace EssGrid.Testing;

/// <summary>
/// Checks a run's <c>schedule.csv</c> hour by hour against the study's inputs, with nothing of the model: balance, flows, limits, levels,
/// ramps, reserve and cost. It knows studies of one period, with batteries at buses and no commitment, outages, stages or share.
/// </summary>
public sealed class ScheduleCheck
{
    /// <summary>The table is rounded to the watt.</summary>
    private const double Tolerance = 1e-4;

    private readonly GridProblem _problem;
    private readonly Dictionary<string, double[]> _columns;
    private readonly double[][] _injectionsMw;
    private readonly double[] _spareMw;
    private readonly int _hours;
    private double _cost;

    private ScheduleCheck(GridProblem problem, string folder)
    {
        _problem = problem;
        var rows = Table(folder, "schedule.csv");
        _hours = rows.Count - 1;
        _columns = rows[0].Index().Skip(3).ToDictionary(header => header.Item, header => rows.Skip(1).Select(row => Number(row[header.Index])).ToArray());
        _injectionsMw = [.. problem.Network.Buses.Select(bus => Hours.Select(_ => -bus.ShuntMw).ToArray())];
        _spareMw = new double[_hours];
    }

    private IEnumerable<int> Hours => Enumerable.Range(0, _hours);

    public static void Holds(GridProblem problem, string folder)
    {
        var check = new ScheduleCheck(problem, folder);
        Assert.Equal(problem.Scenarios.Layout.Hours(), check._hours);
        check.CheckLoads();
        check.CheckUnits();
        Table(folder, "plan.csv").Skip(1).ToList().ForEach(check.CheckPlanned);
        check.CheckDcLines();
        check.CheckReserve();
        check.CheckNetwork();

        Assert.Empty(check._columns.Where(column => column.Value.Any(value => Math.Abs(value) > Tolerance)).Select(column => column.Key));
        var reported = Number(Table(folder, "scenarios.csv")[1][2]);
        Assert.Equal(reported, check._cost * 8760 / check._hours, 1e-7 * reported);
    }

    private static List<string[]> Table(string folder, string name) => [.. File.ReadLines(Path.Combine(folder, name)).Select(line => line.Split(','))];

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>Each column is taken once, so that any which is left over shows.</summary>
    private double[] Take(string name) => _columns.Remove(name, out var values) ? values : new double[_hours];

    private double Profile(int? series, int hour) => series is { } index ? _problem.Scenarios.Given[0].Values[(index * _hours) + hour] : 1;

    private void Within(string what, Func<int, double> value, Func<int, double> least, Func<int, double> most)
    {
        foreach (var hour in Hours.Where(hour => !(value(hour) >= least(hour) - Tolerance && value(hour) <= most(hour) + Tolerance)))
        {
            Assert.Fail($"{what} is {value(hour)} in hour {hour}, and not from {least(hour)} to {most(hour)}.");
        }
    }

    private void Inject(int bus, Func<int, double> mw, Func<int, double> costPerMwh)
    {
        foreach (var hour in Hours)
        {
            _injectionsMw[bus][hour] += mw(hour);
            _cost += Math.Abs(mw(hour)) * costPerMwh(hour);
        }
    }

    private void CheckLoads()
    {
        foreach (var (index, bus) in _problem.Network.Buses.Index())
        {
            double DemandMw(int hour) => bus.LoadMw * Profile(_problem.LoadSeries[index], hour);
            var unserved = Take($"bus {bus.Number}/unserved_mw");
            Within($"Unserved load at bus {bus.Number}", hour => unserved[hour], _ => 0, hour => Math.Max(0, DemandMw(hour)));
            Inject(index, hour => -DemandMw(hour), _ => 0);
            Inject(index, hour => unserved[hour], _ => _problem.Penalties.UnservedLoadPerMwh);
        }
    }

    /// <summary>Units that are alike share a column.</summary>
    private void CheckUnits()
    {
        var subjects = _columns.Keys.Select(name => name[..name.LastIndexOf('/')]).Distinct().ToList();
        foreach (var alike in Unit.AllOf(_problem).GroupBy(unit => subjects.Find(subject => subject.Split(" + ").Contains(unit.Name)) ?? unit.Name))
        {
            var (unit, count) = (alike.First(), alike.Count());
            Assert.Single(alike.DistinctBy(each => each with { Name = "" }));
            double CostPerMwh(int hour) =>
                (unit.CostPerMwh * Profile(unit.Options.CostSeries, hour)) + (_problem.Policy.Co2PricePerT * unit.Options.Co2TPerMwh);
            if (unit.Type == UnitType.Storage)
            {
                var store = new Store(unit.CapacityMw, unit.Options.ChargeMw ?? unit.CapacityMw, unit.Options.EnergyMwh, unit.Options.RoundTripEfficiency ?? 0.85, 0);
                CheckStore(alike.Key, unit.Bus, store, chargeCost: 0, CostPerMwh);
            }
            else
            {
                CheckGenerator(alike.Key, unit with { CapacityMw = count * unit.CapacityMw }, count * unit.Options.RampMwPerH, CostPerMwh);
            }
        }
    }

    private void CheckGenerator(string name, Unit unit, double? rampMw, Func<int, double> costPerMwh)
    {
        var (output, reserve, level) = (Take($"{name}/output_mw"), Take($"{name}/reserve_mw"), Take($"{name}/level_mwh"));
        var isReservoir = unit.Options.EnergyMwh > 0;
        double MostMw(int hour) => unit.CapacityMw * (isReservoir ? 1 : Profile(unit.Options.Series, hour));
        Within($"The output of {name}", hour => output[hour], hour => unit.Options.MustRun * MostMw(hour), MostMw);
        Within($"The reserve of {name}", hour => reserve[hour], _ => 0, hour => unit.Type == UnitType.Thermal ? MostMw(hour) - output[hour] : 0);
        Within($"The ramp of {name}", hour => Math.Abs(output[hour] - output[Math.Max(0, hour - 1)]), _ => 0, _ => rampMw ?? double.MaxValue);
        double MostMwh(int hour) => level[(hour + _hours - 1) % _hours] + (unit.CapacityMw * Profile(unit.Options.Series, hour)) - output[hour];
        Within($"The level of {name}", hour => level[hour], _ => 0, hour => Math.Min(unit.Options.EnergyMwh, MostMwh(hour)));
        Inject(unit.Bus, hour => output[hour], costPerMwh);
        foreach (var hour in Hours)
        {
            _spareMw[hour] += reserve[hour] - (_problem.Policy.ReserveMargin * output[hour]);
            _cost += _problem.Policy.ReserveCostFraction * costPerMwh(hour) * reserve[hour];
        }
    }

    private void CheckPlanned(string[] row)
    {
        var (storage, powerMw) = (_problem.Storage, Number(row[3]));
        var technology = storage.Technologies.Single(each => each.Name == row[2]);
        var efficiency = technology.RoundTripEfficiency ?? storage.RoundTripEfficiency;
        var bus = _problem.Network.Buses.Index().Single(each => each.Item.Number == Number(row[1])).Index;
        var store = new Store(powerMw, powerMw / efficiency, Number(row[4]), efficiency, technology.SelfDischargePerDay);
        CheckStore($"{row[0]} {row[2]}", bus, store, storage.OperatingCostPerMwh, _ => storage.OperatingCostPerMwh);
    }

    private void CheckStore(string name, int bus, Store store, double chargeCost, Func<int, double> dischargeCost)
    {
        var (charge, discharge, level) = (Take($"{name}/charge_mw"), Take($"{name}/discharge_mw"), Take($"{name}/level_mwh"));
        double Level(int hour) =>
            (Math.Pow(1 - store.LeakPerDay, 1 / 24.0) * level[(hour + _hours - 1) % _hours]) + (store.Efficiency * charge[hour]) - discharge[hour];
        Within($"The level of {name}", hour => level[hour], Level, Level);
        Within($"The level of {name}", hour => level[hour], _ => 0, _ => store.EnergyMwh);
        Within($"The charge of {name}", hour => charge[hour], _ => 0, _ => store.ChargeMw);
        Within($"The discharge of {name}", hour => discharge[hour], _ => 0, hour => store.PowerMw * (1 - (charge[hour] / store.ChargeMw)));
        Assert.True(_problem.Storage.PeriodEnds == PeriodEnds.Cyclic || level[^1] == 0, $"{name} does not end empty.");
        Inject(bus, hour => -charge[hour], _ => chargeCost);
        Inject(bus, hour => discharge[hour], dischargeCost);
    }

    private void CheckDcLines()
    {
        foreach (var (index, line) in (_problem.Network.DcLines ?? []).Index())
        {
            var sent = Take($"DC line {index + 1}/sent_mw");
            Within($"DC line {index + 1}", hour => sent[hour], _ => line.MinMw, _ => line.MaxMw);
            Inject(line.From, hour => -sent[hour], _ => 0);
            Inject(line.To, hour => ((1 - line.LossShare) * sent[hour]) - line.LossMw, _ => 0);
        }
    }

    private void CheckReserve()
    {
        var unmet = Take("reserve/unmet_mw");
        Within("The unmet reserve", hour => unmet[hour], hour => Math.Max(0, -_spareMw[hour]), _ => double.MaxValue);
        _cost += _problem.Penalties.UnmetReservePerMwh * unmet.Sum();
    }

    /// <summary>The angles that fit the injections best leave nothing over at any bus only where every island balances.</summary>
    private void CheckNetwork()
    {
        var branches = _problem.Network.Branches;
        Assert.All(branches, branch => Assert.Equal(0, branch.ShiftDegrees));
        var ends = Matrix<double>.Build.Dense(branches.Length, _injectionsMw.Length, (at, bus) => bus == branches[at].From ? 1 : bus == branches[at].To ? -1 : 0);
        var perAngle = ends.MapIndexed((at, _, end) => end / (branches[at].ReactancePu * branches[at].Tap));
        var flowsMw = perAngle * ends.TransposeThisAndMultiply(perAngle).PseudoInverse() * Matrix<double>.Build.DenseOfRowArrays(_injectionsMw);
        var leavingMw = ends.TransposeThisAndMultiply(flowsMw);
        foreach (var (bus, injectionsMw) in _injectionsMw.Index())
        {
            Within($"The imbalance at bus {_problem.Network.Buses[bus].Number}", hour => injectionsMw[hour] - leavingMw[bus, hour], _ => 0, _ => 0);
        }

        foreach (var (index, branch) in branches.Index())
        {
            Within($"The flow on branch {index + 1}", hour => Math.Abs(flowsMw[index, hour]), _ => 0, _ => branch.RatingMw ?? double.MaxValue);
        }
    }

    private sealed record Store(double PowerMw, double ChargeMw, double EnergyMwh, double Efficiency, double LeakPerDay);
}
