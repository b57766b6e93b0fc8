using EssGrid.Core.Batteries;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

/// <summary>What one scenario's days save on average, for one size after another.</summary>
internal interface IScenarioValuer
{
    double Saving(Size size);

    Tangent Tangent(Size size);
}

/// <summary>A day without demand charges, by the exact dispatch.</summary>
internal sealed class DayValuer(Scenario scenario, ImmutableArray<BatteryType> batteries, BatteryDispatcher dispatcher) : IScenarioValuer
{
    private const double RelativeStep = 1e-4;

    private int _loaded = -1;
    private bool _isConvex;

    public double Saving(Size size) => dispatcher.Solve(Load(size)).Saving;

    public Tangent Tangent(Size size)
    {
        var (limits, battery) = (Load(size), batteries[size.Battery]);
        if (_isConvex)
        {
            var values = dispatcher.ValueOfLimits(limits);
            var perUsableKwh = values.PerUsableKwh + (values.PerDrawnKwh * (battery.MaxCyclesPerDay ?? 0));
            return new(values.Saving, values.PerKw, perUsableKwh * battery.UsableShare());
        }

        // Such a day has no duals. Saving is 0 along both axes, so differences there would hide what a first kW and kWh bring together.
        var step = RelativeStep * Math.Max(Math.Max(size.PowerKw, size.EnergyKwh), 1e-3);
        var near = size with { PowerKw = Math.Max(size.PowerKw, step), EnergyKwh = Math.Max(size.EnergyKwh, step) };
        var saving = Saving(near);
        return new(
            near == size ? saving : Saving(size),
            (Saving(near with { PowerKw = near.PowerKw + step }) - saving) / step,
            (Saving(near with { EnergyKwh = near.EnergyKwh + step }) - saving) / step);
    }

    private BatteryLimits Load(Size size)
    {
        if (size.Battery != _loaded)
        {
            var costs = scenario.Costs(scenario.Days[0], batteries[size.Battery], []);
            dispatcher.Load(costs);
            (_loaded, _isConvex) = (size.Battery, costs.IsConvex);
        }

        return batteries[size.Battery].Limits(size.PowerKw, size.EnergyKwh);
    }
}

/// <summary>What a month keeps between calls: a basis for each battery type, and its bill without one.</summary>
internal sealed class MonthState : IWarmStart
{
    public Dictionary<int, Basis> Bases { get; } = [];

    public double? CostWithoutBattery { get; set; }

    public required int Steps { get; init; }

    public int Bytes => 2 * Steps * Bases.Count;
}

/// <summary>A month under demand charges, by linear program.</summary>
internal sealed class MonthValuer(
    Scenario month, ImmutableArray<BatteryType> batteries, MonthState state, Workspace workspace,
    CancellationToken cancellation) : IScenarioValuer
{
    private const double NegligibleShare = 1e-10;

    private readonly List<(Size Size, Tangent Saving)> _solved = [];
    private double? _billWithoutBattery;

    /// <summary>Under negative prices the program would charge and discharge at once, so its plan is run and metered.</summary>
    public double Saving(Size size) => month.HasNegativePrices
        ? ((_billWithoutBattery ??= Bill(default)) - Bill(size)) / month.Days.Length
        : SavingOfSmaller(size) ?? Tangent(size).Value;

    public Tangent Tangent(Size size)
    {
        var before = state.CostWithoutBattery ??= Solve(default).Value;
        var after = Solve(size);
        var days = month.Days.Length;
        var saving = new Tangent((before - after.Value) / days, -after.PerKw / days, -after.PerKwh / days);
        _solved.Add((size, saving));
        return saving;
    }

    public MonthPlan Plan(Size size)
    {
        Solve(size);
        return workspace.Month.Plan();
    }

    /// <summary>A battery saves no less than a smaller one and no more than its tangent, so a flat tangent spares a solve.</summary>
    private double? SavingOfSmaller(Size size)
    {
        foreach (var (smaller, saving) in _solved)
        {
            var moreKw = size.PowerKw - smaller.PowerKw;
            var moreKwh = size.EnergyKwh - smaller.EnergyKwh;
            if (smaller.Battery == size.Battery && moreKw >= 0 && moreKwh >= 0
                && (saving.PerKw * moreKw) + (saving.PerKwh * moreKwh) <= NegligibleShare * saving.Value)
            {
                return saving.Value;
            }
        }

        return null;
    }

    private double Bill(Size size)
    {
        var battery = batteries[size.Battery];
        return new Operation(month, battery, size, Schedule.OfMonth(month, battery, size, Plan(size), workspace.Dispatcher)).Bill;
    }

    private Tangent Solve(Size size)
    {
        var basis = size == default ? new() : state.Bases.GetValueOrDefault(size.Battery) ?? (state.Bases[size.Battery] = new());
        return workspace.Month.Solve(month, batteries[size.Battery], size, basis, cancellation);
    }
}

/// <summary>The solvers of one thread, whose memory is reused from call to call.</summary>
internal sealed class Workspace
{
    [field: ThreadStatic]
    public static Workspace OfThisThread => field ??= new();

    public BatteryDispatcher Dispatcher { get; } = new();

    public MonthProgram Month => field ??= new();
}
