using EssGrid.Core.Batteries;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Plant;

/// <summary>
/// Runs the controller through some days on the measured power, for many sizes at once. The charge carries over from each day
/// to the next, and what is gained or lost of it by the end is settled at the mean sale price.
/// </summary>
internal sealed class PlantSimulation
{
    private readonly PlantModel _model;
    private readonly Scheme _scheme;
    private readonly PlantSize[] _sizes;
    private readonly StorageTerms _terms;
    private readonly BatteryLanes _lanes;
    private readonly RollingController _controller;
    private readonly Horizon _horizon;
    private readonly double[] _nextLevelKwh;
    private readonly PlantOperation[] _operations;
    private readonly RainflowCounter[] _counters;

    private PlantSimulation(PlantModel model, Scheme scheme, double wearCostPerKwh, PlantSize[] sizes)
    {
        var battery = model.Problem.Battery;
        (_model, _scheme, _sizes, _terms, _horizon) = (model, scheme, sizes, model.Terms(wearCostPerKwh), model.NewHorizon());
        (_lanes, _controller) = (new(sizes, battery, _terms), new(_terms));
        _nextLevelKwh = new double[_lanes.LevelKwh.Length];
        _operations = new PlantOperation[sizes.Length];
        _counters = new RainflowCounter[sizes.Length];
        foreach (var (i, size) in sizes.Index())
        {
            _counters[i] = new((rangeKwh, count) =>
                _operations[i].LifeUsed += count * battery.CycleLife.Wear(rangeKwh / size.EnergyKwh, battery.ShallowDepth));
            _counters[i].Add(_lanes.LevelKwh[i]);
        }
    }

    /// <summary>The totals over all the days, for each size.</summary>
    public static PlantOperation[] Run(
        PlantModel model, Scheme scheme, double wearCostPerKwh, PlantSize[] sizes, int[] days, CancellationToken cancellation)
    {
        var simulation = new PlantSimulation(model, scheme, wearCostPerKwh, sizes);
        double[] startKwh = [.. simulation._lanes.LevelKwh];
        var (prices, steps) = (0.0, 0);
        foreach (var step in Steps(model, days))
        {
            cancellation.ThrowIfCancellationRequested();
            simulation.Advance(step);
            (prices, steps) = (prices + model.Problem.Market.PricePerKwh[step], steps + 1);
        }

        return simulation.Finish(startKwh, Math.Max(0, prices / steps));
    }

    /// <summary>What one battery does in every step.</summary>
    public static IEnumerable<PlantStep> Trace(PlantModel model, Scheme scheme, double wearCostPerKwh, PlantSize size, int[] days)
    {
        var simulation = new PlantSimulation(model, scheme, wearCostPerKwh, [size]);
        var levelsKwh = simulation._lanes.LevelKwh;
        foreach (var step in Steps(model, days))
        {
            var beforeKwh = levelsKwh[0];
            simulation.Advance(step);
            var (market, measuredKw) = (simulation._horizon.Market[0], model.Problem.History.MeasuredKw[step]);
            var batteryKw = simulation._terms.PowerKw(levelsKwh[0] - beforeKwh) + 0.0;
            var deliveredKw = market.DeliveredKw(measuredKw + batteryKw);
            yield return new(
                model.Start(step),
                measuredKw,
                market.ScheduleKw,
                batteryKw,
                deliveredKw,
                measuredKw + batteryKw - deliveredKw,
                market.ShortfallKw(deliveredKw),
                model.Problem.Battery.SocMin + (levelsKwh[0] / size.EnergyKwh));
        }
    }

    private static IEnumerable<int> Steps(PlantModel model, int[] days) =>
        days.SelectMany(day => Enumerable.Range(day * model.Problem.History.StepsPerDay, model.Problem.History.StepsPerDay));

    private void Advance(int step)
    {
        _model.Look(step, _scheme, _horizon);
        _controller.Decide(_horizon, _lanes, _nextLevelKwh);
        var (market, measuredKw, levelsKwh) = (_horizon.Market[0], _horizon.PvKw[0][0], _lanes.LevelKwh);
        var isNight = measuredKw == 0 && market.ScheduleKw == 0;
        for (var i = 0; i < _sizes.Length; i++)
        {
            var storedKwh = _nextLevelKwh[i] - levelsKwh[i];
            if (storedKwh != 0)
            {
                _counters[i].Add(levelsKwh[i] = _nextLevelKwh[i]);
                _operations[i].DrawnKwh += double.MaxNative(0, -storedKwh);
                _operations[i].Settle(market, measuredKw + _terms.PowerKw(storedKwh), _terms.StepHours);
            }
            else if (!isNight)
            {
                _operations[i].Settle(market, measuredKw, _terms.StepHours);
            }
        }
    }

    private PlantOperation[] Finish(double[] startKwh, double meanPricePerKwh)
    {
        for (var i = 0; i < _sizes.Length; i++)
        {
            _counters[i].Finish();
            _operations[i].Sales += meanPricePerKwh * _terms.DischargeEfficiency * (_lanes.LevelKwh[i] - startKwh[i]);
        }

        return _operations;
    }
}
