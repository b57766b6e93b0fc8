using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Units that run on demand, and hold reserve.</summary>
internal sealed class ThermalUnits : IPiece
{
    public void State(Statement statement, StageGrid grid)
    {
        var units = grid.Units.Where(unit => unit is { Type: UnitType.Thermal, MostMw: > 0 });
        foreach (var twins in units.GroupBy(unit => unit with { Name = "" }))
        {
            var name = $"'{twins.First().Name}'" + (twins.Skip(1).Any() ? Invariant($" and {twins.Count() - 1} like it") : "");
            Add(statement.Add(name), Together(twins.First(), twins.Count()), Unit.JointName(twins), grid.Problem.Policy);
        }
    }

    /// <summary>In a linear model, units that differ only in name can do together just what one of their joint size can.</summary>
    private static Unit Together(Unit unit, int count) => unit with
    {
        CapacityMw = count * unit.CapacityMw,
        Options = unit.Options with
        {
            RampMwPerH = count * unit.Options.RampMwPerH,
            MinMw = count * unit.Options.MinMw,
            NoLoadCostPerH = count * unit.Options.NoLoadCostPerH,
            StartCost = count * unit.Options.StartCost,
        },
    };

    /// <summary>Must-run share × available ≤ output, and output + reserve ≤ available (4).</summary>
    private static void Add(Part part, Unit unit, string jointName, GridPolicy policy)
    {
        var reserve = part.Column("reserve", unit.Available)
            .Counts(Tally.Reserve)
            .Costs(Tally.ReserveCost, policy.ReserveCostFraction * unit.EnergyCost(policy))
            .Lazy();
        if (unit.Options.IsCommitted)
        {
            var (committed, jumpUp, jumpDown) = Commitment.Add(part, unit, policy, reserve, jointName);
            part.Reports(jointName, ("output_mw", committed), ("reserve_mw", reserve));
            AddRamps(part, unit, committed - committed.Before() - jumpUp, committed.Before() - committed - jumpDown);
            return;
        }

        var output = unit.Generates(part.Column("output", unit.Options.MustRun * unit.Available.Amount, unit.Available), policy);
        reserve.Shares(output);
        part.Reports(jointName, ("output_mw", output), ("reserve_mw", reserve));
        part.Leeway = RampsOf(unit) is null ? null : capacities => new Ramping(unit with { CapacityMw = unit.Size?.At(capacities) ?? unit.CapacityMw });
        AddRamps(part, unit, output - output.Before(), output.Before() - output);
    }

    /// <summary>How far output may rise and fall in an hour; null where it is free. No ramp holds back a failure, or a return to must-run.</summary>
    private static (Hourly RiseMw, Hourly FallMw)? RampsOf(Unit unit)
    {
        if (unit.Options.RampMwPerH is not { } rampMw || rampMw >= unit.MostMw)
        {
            return null;
        }

        var jumpMw = unit.Options.SwitchSeries is { } series ? unit.MostMw * Hourly.Following(series) : 0;
        return (rampMw + (unit.Options.MustRun * jumpMw), rampMw + jumpMw);
    }

    /// <summary>Output rises by at most ramp + minimum × start, and falls by at most ramp + minimum × stop.</summary>
    private static void AddRamps(Part part, Unit unit, Expression rise, Expression fall)
    {
        if (RampsOf(unit) is not var (riseMw, fallMw))
        {
            return;
        }

        foreach (var limit in new[] { rise <= riseMw, fall <= fallMw })
        {
            part.Require(limit).FromSecondHour().Lazy().MayFail(unit.Options is { MustRun: > 0, Series: not null } ? Explain : null);
        }

        string Explain(Breach breach) =>
            Invariant($"'{unit.Name}' must run, and its profile moves it {breach.Excess:0.###} MW further than ramp_mw_per_h allows. ")
            + "Raise its ramp, or lower must_run.";
    }

    /// <summary>It stays within a ramp of the hour before.</summary>
    internal class Ramping(Unit unit) : Leeway(unit.Bus)
    {
        private readonly (Hourly RiseMw, Hourly FallMw) _ramps = RampsOf(unit) ?? (unit.CapacityMw, unit.CapacityMw);
        private readonly Hourly _availableMw = unit.AvailableMw;
        private double? _lastMw;

        public override (double Least, double Most) Range(in HourOfPath hour)
        {
            var (leastMw, mostMw) = (unit.Options.MustRun * hour[_availableMw], hour[_availableMw]);
            return _lastMw is { } last
                ? (Math.Max(leastMw, last - hour[_ramps.FallMw]), Math.Min(mostMw, last + hour[_ramps.RiseMw]))
                : (leastMw, mostMw);
        }

        public override void Take(double mw, in HourOfPath hour) => _lastMw = mw;

        public override void Forget() => _lastMw = null;
    }
}
