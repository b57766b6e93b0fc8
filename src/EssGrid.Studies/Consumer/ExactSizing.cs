using EssGrid.Core.Optimization;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// The best size of one battery type, on or off the grid. Expected profit is concave in power and energy, so every tangent plane lies
/// above it, and the peak of the planes so far is both a bound and the next size to try (Kelley 1960).
/// </summary>
internal sealed class ExactSizing
{
    private const double RelativeGap = 1e-7;
    private const double LeastReach = 0.1;
    private const double MostReach = 0.5;

    private readonly List<(Size Size, Tangent Profit)> _planes = [];
    private readonly Appraisal _appraisal;
    private readonly Size _largest;
    private readonly Size _scale;
    private readonly double _nudge;

    /// <summary>How far the next size may be from the best so far, as a share of it. It widens with each gain.</summary>
    private double _reach = LeastReach;

    /// <param name="start">A size of the right order, which sets the units.</param>
    public ExactSizing(BatteryType battery, Appraisal appraisal, ScenarioSet scenarios, Size start)
    {
        (_appraisal, _scale, Best) = (appraisal, start, start with { PowerKw = 0, EnergyKwh = 0 });

        // The battery never exports, so it can give out no more than a scenario's load, nor take in more than that in one step.
        var stepHours = scenarios.MeanDay.Days[0].StepHours;
        var loadKwh = scenarios.Valued.Max(scenario => scenario.Days.Sum(day => day.LoadKw.Sum())) * stepHours;
        var drawnKwh = loadKwh / battery.DischargeEfficiency;
        _largest = start with
        {
            PowerKw = drawnKwh / battery.ChargeEfficiency / stepHours,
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
        _reach = profit.Value > BestProfit ? Math.Min(MostReach, 2 * _reach) : Math.Max(LeastReach, _reach / 2);
        if (profit.Value > BestProfit)
        {
            (Best, BestProfit) = (size, profit.Value);
        }
    }

    /// <summary>The size to try next, or null once no size can beat the best by more than the gap.</summary>
    public Size? Next()
    {
        var gross = Math.Max(BestProfit + _appraisal.Cost(Best), 1e-3 * _appraisal.Cost(_scale)) + 1e-9;
        var anywhere = Peak(default, _largest, gross);
        if (anywhere.Profit - BestProfit <= RelativeGap * gross)
        {
            return null;
        }

        // Few planes put their peak far out. A month's program is slow to get there, above all to a battery that holds days of load.
        var near = Peak(Near(-_reach), Near(_reach), gross);
        return near.Profit - BestProfit > RelativeGap * gross ? near.Size : anywhere.Size;
    }

    private Size Near(double share) => Best with
    {
        PowerKw = Math.Clamp(Best.PowerKw + (share * Math.Max(Best.PowerKw, _scale.PowerKw)), 0, _largest.PowerKw),
        EnergyKwh = Math.Clamp(Best.EnergyKwh + (share * Math.Max(Best.EnergyKwh, _scale.EnergyKwh)), 0, _largest.EnergyKwh),
    };

    /// <summary>The highest point beneath all the planes, between two sizes.</summary>
    private (Size Size, double Profit) Peak(Size smallest, Size largest, double gross)
    {
        var money = gross / 1e3;
        var master = new LinearProgram();
        var power = master.AddColumn(0, smallest.PowerKw / _scale.PowerKw, largest.PowerKw / _scale.PowerKw);
        var energy = master.AddColumn(0, smallest.EnergyKwh / _scale.EnergyKwh, largest.EnergyKwh / _scale.EnergyKwh);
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
        var size = new Size(_scale.Battery, Math.Max(0, peak[power]) * _scale.PowerKw, Math.Max(0, peak[energy]) * _scale.EnergyKwh);
        return (size, peak[profit] * money);
    }
}
