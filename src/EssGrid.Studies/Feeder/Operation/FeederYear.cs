using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder.Scenarios;
using static EssGrid.Studies.Feeder.Scenarios.FeederDay;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>A battery at a bus, which is an index into the network's.</summary>
internal readonly record struct Installation(int Bus, BatterySize Size);

/// <summary>A year's hours, day after day, with the AC load flow (13) of each. An hour without a solution has NaN for its flow.</summary>
/// <param name="BatteryKw">Positive when charging.</param>
internal sealed record YearOperation(BatterySize Size, double[] BatteryKw, double[] SubstationKw, double[] MinVoltagePu, double[] MaxVoltagePu);

/// <summary>One year of one growth pattern: its days, and how the feeder runs in them with any battery. Threads may share it.</summary>
internal sealed class FeederYear
{
    private readonly FeederProblem _problem;
    private readonly RadialNetwork _network;
    private readonly double[] _loadScale;
    private readonly double[] _pvKw;
    private readonly DayCosts[] _costs;

    /// <exception cref="UnsolvableStudyException">The feeder cannot carry this year's load or PV.</exception>
    public FeederYear(FeederProblem problem, RadialNetwork network, TypicalDays days, string name)
    {
        (_problem, _network, Typical) = (problem, network, days);
        _loadScale = [.. Days.SelectMany(day => day.LoadScale)];
        _pvKw = [.. Days.SelectMany(day => day.PvKw)];
        LoadKw = 1000 * problem.Network.Buses.Sum(bus => bus.LoadMw);
        var flows = new RadialSweep(network).Solve(_loadScale, PvInjections(_pvKw));
        if (Array.FindIndex(flows.SubstationMw, double.IsNaN) is >= 0 and var hour)
        {
            throw new UnsolvableStudyException(
                $"In {name} the load flow does not converge, even without a battery: at {hour % Hours:00}:00 the feeder cannot carry "
                + FormattableString.Invariant($"{_loadScale[hour] * LoadKw:N0} kW of load with {_pvKw[hour]:N0} kW of PV. ")
                + "Lower network.load_scale, load.growth or the PV, or shorten the horizon.");
        }

        WithoutBattery = new(default, new double[_loadScale.Length], ToKw(flows.SubstationMw), flows.MinVoltagePu, flows.MaxVoltagePu);
        _costs = [.. Days.Select((day, i) => new DayCosts(day, WithoutBattery.SubstationKw.AsSpan(i * Hours, Hours), problem.Economics.Fuel))];
    }

    public TypicalDays Typical { get; }

    public ImmutableArray<FeederDay> Days => Typical.Days;

    /// <summary>The network file's load, which <see cref="FeederDay.LoadScale"/> multiplies.</summary>
    public double LoadKw { get; }

    /// <summary>With the same PV.</summary>
    public YearOperation WithoutBattery { get; }

    public double[] SubstationKwWithoutPv(FeederDay day) => ToKw(new RadialSweep(_network).Solve(day.LoadScale, []).SubstationMw);

    /// <summary>Schedules each battery, and sweeps again the hours in which it runs.</summary>
    public IEnumerable<YearOperation> Operate(IReadOnlyList<Installation> installations, CancellationToken cancellation)
    {
        IDayDispatch dispatch = _problem.Method.Dispatch == FeederDispatch.Optimal
            ? new OptimalDispatch(_problem.Battery)
            : new SingleCycleDispatch(_problem.Battery);
        double[][] schedules = [.. installations.Select(_ => new double[_loadScale.Length])];
        foreach (var (day, costs) in _costs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            dispatch.Load(costs);
            for (var i = 0; i < schedules.Length; i++)
            {
                dispatch.Schedule(installations[i].Size, schedules[i].AsSpan(day * Hours, Hours));
            }
        }

        var sweep = new RadialSweep(_network);
        return installations.Select((installation, i) => Flow(sweep, installation, schedules[i]));
    }

    private YearOperation Flow(RadialSweep sweep, Installation installation, double[] batteryKw)
    {
        int[] active = [.. Enumerable.Range(0, batteryKw.Length).Where(hour => batteryKw[hour] != 0)];
        double[] Active(double[] hours) => Array.ConvertAll(active, hour => hours[hour]);
        var battery = Inject(installation.Bus, Active(batteryKw), -1, _problem.Battery.PowerFactor);
        var flows = sweep.Solve(Active(_loadScale), [.. PvInjections(Active(_pvKw)), battery]);

        var idle = WithoutBattery;
        var operation = new YearOperation(installation.Size, batteryKw, [.. idle.SubstationKw], [.. idle.MinVoltagePu], [.. idle.MaxVoltagePu]);
        for (var i = 0; i < active.Length; i++)
        {
            operation.SubstationKw[active[i]] = 1000 * flows.SubstationMw[i];
            operation.MinVoltagePu[active[i]] = flows.MinVoltagePu[i];
            operation.MaxVoltagePu[active[i]] = flows.MaxVoltagePu[i];
        }

        return operation;
    }

    private Injection[] PvInjections(double[] pvKw) =>
        [.. _problem.Pv.Sites.Select(site => Inject(site.Bus, pvKw, site.Share, _problem.Pv.PowerFactor))];

    /// <summary>Reactive power follows the active, Q = P tan(acos(power factor)), which a negative power factor turns round.</summary>
    private static Injection Inject(int bus, double[] powerKw, double share, double powerFactor)
    {
        var (mw, mvar) = (new double[powerKw.Length], new double[powerKw.Length]);
        var reactiveShare = Math.Sqrt(1 - (powerFactor * powerFactor)) / powerFactor;
        for (var i = 0; i < mw.Length; i++)
        {
            mw[i] = share / 1000 * powerKw[i];
            mvar[i] = reactiveShare * mw[i];
        }

        return new(bus, mw, mvar);
    }

    private static double[] ToKw(double[] mw) => Array.ConvertAll(mw, value => 1000 * value);
}
