using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Units that run on demand, and hold reserve.</summary>
internal sealed class ThermalUnits : IPiece
{
    public void State(Statement statement, StageGrid grid)
    {
        foreach (var unit in grid.Units.Where(unit => unit is { Type: UnitType.Thermal, CapacityMw: > 0 }))
        {
            Add(statement.Add($"'{unit.Name}'"), unit, grid.Problem.Policy);
        }
    }

    /// <summary>Must-run share × available ≤ output, and output + reserve ≤ available (4).</summary>
    private static void Add(Part part, Unit unit, GridPolicy policy)
    {
        var output = unit.Generates(part.Column("output", unit.Options.MustRun * unit.AvailableMw, unit.AvailableMw), policy);
        var reserve = part.Column("reserve", unit.AvailableMw)
            .Counts(Tally.Reserve)
            .Costs(Tally.ReserveCost, policy.ReserveCostFraction * unit.EnergyCost(policy))
            .Lazy();
        var (rise, fall) = (output - output.Before(), output.Before() - output);
        if (unit.Options.IsCommitted)
        {
            var (start, stop) = Commitment.Add(part, unit, output, reserve);
            rise -= unit.Options.MinMw * start;
            fall -= unit.Options.MinMw * stop;
        }
        else
        {
            reserve.Shares(output);
        }

        AddRamps(part, unit, rise, fall);
    }

    /// <summary>Output rises by at most ramp + minimum × start, and falls by at most ramp + minimum × stop.</summary>
    private static void AddRamps(Part part, Unit unit, params ReadOnlySpan<Expression> changes)
    {
        if (unit.Options.RampMwPerH is not { } rampMw || rampMw >= unit.CapacityMw)
        {
            return;
        }

        foreach (var change in changes)
        {
            part.Require(change <= rampMw).FromSecondHour().Lazy().MayFail(unit.Options is { MustRun: > 0, Series: not null } ? Explain : null);
        }

        string Explain(Breach breach) =>
            Invariant($"'{unit.Name}' must run, and its profile moves it {breach.Excess:0.###} MW further than ramp_mw_per_h allows. ")
            + "Raise its ramp, or lower must_run.";
    }
}
