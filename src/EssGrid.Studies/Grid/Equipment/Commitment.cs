using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>
/// The linear relaxation of unit commitment: any part of a unit may be on, start or stop, so starts cost too little.
/// Those parts are counted in MW of capacity, which keeps the program well scaled.
/// </summary>
internal static class Commitment
{
    /// <summary>Returns the output, and how far starts and stops let it jump.</summary>
    public static (Expression Output, Expression JumpUp, Expression JumpDown) Add(
        Part part, Unit unit, GridPolicy policy, Column reserve, string jointName)
    {
        var (options, capacityMw) = (unit.Options, unit.CapacityMw);
        var least = options.MinMw / capacityMw;
        var on = unit.Generates(part.Column("on", capacityMw), policy, least).Costs(Tally.NoLoadCost, options.NoLoadCostPerH / capacityMw);
        var above = unit.Generates(part.Column("output above the minimum", unit.AvailableMw), policy);
        var start = part.Column("start", capacityMw).Costs(Tally.StartCost, options.StartCost / capacityMw).ZeroInFirstHour();
        var stop = start - on + on.Before();
        var output = (least * on) + above;
        var downHours = Math.Min(WholeHours(options.MinDownH), part.Hours - 1);

        part.Require(output + reserve <= Hourly.Following(options.Series) * on);
        part.Require(stop >= 0).FromSecondHour().Lazy();
        part.Require(start.OverLast(WholeHours(options.MinUpH)) <= on).Lazy();

        // The stops of the last hours and what is on now add up to this.
        part.Require(start.OverLast(downHours) + on.Earlier(downHours) <= capacityMw).Lazy();
        if (options.MustRun > 0)
        {
            part.Require(output >= options.MustRun * unit.AvailableMw).MayFail(options.Series is null ? null : Explain);
        }

        part.Reports(jointName, ("on_mw", on), ("started_mw", start));
        part.Leeway = _ => new Committing(unit);
        return (output, least * start, least * stop);

        string Explain(Breach breach) =>
            Invariant($"'{unit.Name}' must run {-breach.Excess:0.###} MW more than it can: its profile leaves it less than min_mw. ")
            + "Lower min_mw, or empty must_run.";
    }

    private static int WholeHours(double? hours) => (int)Math.Max(1, Math.Ceiling(hours ?? 1));

    /// <summary>It starts and stops as little as its output allows, and no more than its last hours leave it free to.</summary>
    private sealed class Committing(Unit unit) : ThermalUnits.Ramping(unit)
    {
        private readonly Unit _unit = unit;
        private readonly RecentSum _starts = new(WholeHours(unit.Options.MinUpH) - 1);
        private readonly RecentSum _stops = new(WholeHours(unit.Options.MinDownH) - 1);
        private readonly double _least = unit.Options.MinMw / unit.CapacityMw;
        private readonly Hourly _share = Hourly.Following(unit.Options.Series);
        private double? _onMw;

        private double MostOnMw => Math.Max(0, _unit.CapacityMw - _stops.Sum);

        public override (double Least, double Most) Range(in HourOfPath hour)
        {
            var (leastMw, mostMw) = base.Range(hour);
            return (Math.Max(leastMw, _least * _starts.Sum), Math.Min(mostMw, hour[_share] < _least ? 0 : hour[_share] * MostOnMw));
        }

        public override void Take(double mw, in HourOfPath hour)
        {
            base.Take(mw, hour);
            var onMw = Math.Max(_onMw ?? MostOnMw, mw > 0 ? mw / hour[_share] : 0);
            onMw = Math.Min(onMw, _least > 0 ? mw / _least : onMw);
            _starts.Add(Math.Max(0, onMw - (_onMw ?? onMw)));
            _stops.Add(Math.Max(0, (_onMw ?? onMw) - onMw));
            _onMw = onMw;
        }

        public override void Forget()
        {
            base.Forget();
            _starts.Clear();
            _stops.Clear();
            _onMw = null;
        }
    }

    private sealed class RecentSum(int hours)
    {
        private readonly Queue<double> _values = [];

        public double Sum { get; private set; }

        public void Add(double value)
        {
            _values.Enqueue(value);
            Sum = Math.Max(0, Sum + value - (_values.Count > hours ? _values.Dequeue() : 0));
        }

        public void Clear()
        {
            _values.Clear();
            Sum = 0;
        }
    }
}
