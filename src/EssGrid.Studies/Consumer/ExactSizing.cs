using EssGrid.Core.Optimization;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// The best size of one battery type, on or off the grid. Expected profit is concave in power and energy, so every tangent plane lies
/// above it, and the peak of the planes so far is both a bound and the next size to try (Kelley 1960).
/// </summary>
internal sealed class ExactSizing
{
    private const double RelativeGap = 1e-7;

    private readonly List<(Size Size, Tangent Profit)> _planes = [];
    private readonly Appraisal _appraisal;
    private readonly Size _largest;
    private readonly Size _scale;
    private readonly double _nudge;

    /// <param name="start">A size of the right order, which sets the units.</param>
    public ExactSizing(BatteryType battery, Appraisal appraisal, ScenarioSet scenarios, Size start)
    {
        (_appraisal, _scale, Best) = (appraisal, start, start with { PowerKw = 0, EnergyKwh = 0 });

        // The battery never exports, so it can give out no more than a day's load, nor take in more than that in one step.
        var days = scenarios.Valued.SelectMany(scenario => scenario.Days).ToArray();
        var drawnKwh = days.Max(day => day.LoadKw.Sum() * day.StepHours) / battery.DischargeEfficiency;
        _largest = start with
        {
            PowerKw = drawnKwh / battery.ChargeEfficiency / days[0].StepHours,
            EnergyKwh = drawnKwh / battery.UsableShare() / Math.Min(1, battery.MaxCyclesPerDay ?? 1),
        };

        // Where power or energy is free, a trace of a cost makes the smallest of the equally good sizes the best.
        _nudge = 1e-5 * Math.Max(1e-3, appraisal.CostPerKw + appraisal.CostPerKwh);
    }

    public Size Best { get; private set; }

    private double BestProfit { get; set; }

    public void Add(Size size, Tangent dailySaving)
    {
        var profit = _appraisal.Profit(size, dailySaving);
        double perKw = _appraisal.CostPerKw > 0 ? 0 : _nudge, perKwh = _appraisal.CostPerKwh > 0 ? 0 : _nudge;
        profit = new(profit.Value - (perKw * size.PowerKw) - (perKwh * size.EnergyKwh), profit.PerKw - perKw, profit.PerKwh - perKwh);
        _planes.Add((size, profit));
        if (profit.Value > BestProfit)
        {
            (Best, BestProfit) = (size, profit.Value);
        }
    }

    /// <summary>The size to try next, or null once no size can beat the best by more than the gap.</summary>
    public Size? Next()
    {
        var gross = Math.Max(BestProfit + _appraisal.Cost(Best), 1e-3 * _appraisal.Cost(_scale)) + 1e-9;
        var money = gross / 1e3;
        var master = new LinearProgram();
        var power = master.AddColumn(0, 0, _largest.PowerKw / _scale.PowerKw);
        var energy = master.AddColumn(0, 0, _largest.EnergyKwh / _scale.EnergyKwh);
        var profit = master.AddColumn(-1, double.NegativeInfinity);
        foreach (var (at, plane) in _planes)
        {
            master.AddRow(
                double.NegativeInfinity,
                (plane.Value - (plane.PerKw * at.PowerKw) - (plane.PerKwh * at.EnergyKwh)) / money,
                (profit, 1),
                (power, -plane.PerKw * _scale.PowerKw / money),
                (energy, -plane.PerKwh * _scale.EnergyKwh / money));
        }

        var peak = LpSolver.Solve(master).Values;
        return (peak[profit] * money) - BestProfit <= RelativeGap * gross
            ? null
            : _scale with { PowerKw = Math.Max(0, peak[power]) * _scale.PowerKw, EnergyKwh = Math.Max(0, peak[energy]) * _scale.EnergyKwh };
    }
}
