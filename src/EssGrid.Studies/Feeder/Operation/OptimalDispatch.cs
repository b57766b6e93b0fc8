using EssGrid.Core.Batteries;
using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>The best schedule at any power in any hour that draws at most one full cycle a day.</summary>
internal sealed class OptimalDispatch(FeederBattery battery) : IDayDispatch
{
    /// <summary>
    /// The quadratic fuel cost becomes chords, each spanning this share of the day's highest price. Every chord slows the solve.
    /// </summary>
    private const double ChordShare = 0.02;
    private const int MostChords = 6;

    private readonly StepCosts _steps = new(stepHours: 1, battery.ChargeEfficiency, battery.DischargeEfficiency);
    private readonly BatteryDispatcher _dispatcher = new();

    public void Load(DayCosts costs)
    {
        var rangeKw = Math.Min(battery.Largest.PowerKw, costs.PeakKw);
        var chords = (int)Math.Clamp(Math.Ceiling(costs.RelativeRise(rangeKw) / ChordShare), 1, MostChords);
        var widthKw = rangeKw / chords;
        Span<PowerBand> charge = stackalloc PowerBand[chords];
        Span<PowerBand> discharge = stackalloc PowerBand[chords];
        _steps.Clear();
        for (var hour = 0; hour < FeederDay.Hours; hour++)
        {
            for (var i = 0; i < chords; i++)
            {
                var (from, to, reachKw) = (i * widthKw, (i + 1) * widthKw, i + 1 < chords ? widthKw : double.PositiveInfinity);
                charge[i] = new(reachKw, (costs.Cost(hour, to) - costs.Cost(hour, from)) / widthKw);
                discharge[i] = new(reachKw, (costs.Cost(hour, -from) - costs.Cost(hour, -to)) / widthKw);
            }

            _steps.AddStep(charge, discharge);
        }

        _dispatcher.Load(_steps);
    }

    public void Schedule(BatterySize size, Span<double> powerKw) =>
        _dispatcher.Solve(new(size.PowerKw, battery.UsableKwh(size), MaxDrawnKwh: battery.UsableKwh(size)), powerKw);
}
