using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Microgrid.Operation;

/// <summary>One day under one tariff: the operation model, equations (5) to (11). One instance serves one thread.</summary>
internal sealed class MicrogridDay
{
    private readonly MicrogridProblem _problem;
    private readonly int _day;
    private readonly double _stepHours;
    private readonly double[] _netLoadKw;
    private readonly double[] _prices;
    private readonly StepCosts _costs;
    private readonly BatteryDispatcher _dispatcher = new();
    private readonly double[] _batteryKw;
    private readonly List<double> _depths = [];

    public MicrogridDay(MicrogridProblem problem, int day, int tariff)
    {
        (_problem, _day, Tariff, _stepHours) = (problem, day, tariff, problem.LoadKw.StepHours());
        _prices = [.. problem.Tariffs[tariff].BuyPerKwh.Day(day)];
        _netLoadKw = [.. Enumerable.Range(0, _prices.Length).Select(
            t => problem.LoadKw.Day(day)[t] - problem.WindKw.Day(day)[t] - problem.PvKw.Day(day)[t])];
        _batteryKw = new double[_prices.Length];
        _costs = new(_stepHours, problem.Battery.ChargeEfficiency, problem.Battery.DischargeEfficiency);
        foreach (var (netKw, price) in _netLoadKw.Zip(_prices))
        {
            // The power balance (7) with no export: surplus wind and sun charge for nothing, and discharge only displaces purchases.
            _costs.AddStep(
                charge: [new(Math.Max(0, -netKw), 0), new(double.PositiveInfinity, price)], discharge: [new(Math.Max(0, netKw), price)]);
        }

        _dispatcher.Load(_costs);
    }

    public int Tariff { get; }

    public DayOperation Operate(double energyKwh, MicrogridDispatch method)
    {
        Dispatch(energyKwh, method);
        FindDepths(energyKwh);
        var (depths, lifeLoss) = (0.0, 0.0);
        foreach (var depth in _depths)
        {
            depths += depth;
            lifeLoss += 1 / _problem.Battery.CycleLife.Cycles(depth);
        }

        return new(Saving(_batteryKw), depths * energyKwh, lifeLoss);
    }

    public DaySchedule Schedule(double energyKwh, MicrogridDispatch method)
    {
        Operate(energyKwh, method);
        var charge = _problem.Battery.SocStart;
        return new(
            _day,
            [.. _batteryKw],
            [.. _netLoadKw.Zip(_batteryKw, (netKw, batteryKw) => Math.Max(0, netKw + batteryKw))],
            [.. _netLoadKw.Zip(_batteryKw, (netKw, batteryKw) => Math.Max(0, -netKw - batteryKw))],
            [charge, .. _batteryKw.Select(powerKw => charge += _costs.StoredKwh(powerKw) / energyKwh)],
            [.. _depths]);
    }

    private void Dispatch(double energyKwh, MicrogridDispatch method)
    {
        var limits = _problem.Battery.Limits(energyKwh);
        if (method == MicrogridDispatch.Exact)
        {
            _dispatcher.Solve(limits, _batteryKw);
        }
        else
        {
            new SwarmDispatch(_costs, _netLoadKw, limits, Saving).Solve(new SeededRandom(_problem.Seed, _day), _batteryKw);
        }
    }

    /// <summary>Equation (5): Σ (purchase without the battery − purchase with it) × price.</summary>
    private double Saving(double[] batteryKw)
    {
        var saving = 0.0;
        for (var t = 0; t < batteryKw.Length; t++)
        {
            saving += (Math.Max(0, _netLoadKw[t]) - Math.Max(0, _netLoadKw[t] + batteryKw[t])) * _prices[t];
        }

        return saving * _stepHours;
    }

    /// <summary>
    /// Equation (22). A discharge lasts until the battery next charges, through any rest and through midnight,
    /// so the count starts at a step that charges and goes once round the day.
    /// </summary>
    private void FindDepths(double energyKwh)
    {
        const double RoundingError = 1e-9;
        _depths.Clear();
        var first = 0;
        while (first < _batteryKw.Length && _costs.StoredKwh(_batteryKw[first]) <= RoundingError * energyKwh)
        {
            first++;
        }

        var depth = 0.0;
        for (var i = 1; i <= _batteryKw.Length; i++)
        {
            var change = _costs.StoredKwh(_batteryKw[(first + i) % _batteryKw.Length]) / energyKwh;
            if (change < -RoundingError)
            {
                depth -= change;
            }
            else if (change > RoundingError && depth > 0)
            {
                _depths.Add(depth);
                depth = 0;
            }
        }
    }
}
