using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Units that run on demand, and hold reserve.</summary>
internal sealed class ThermalUnits : IPiece
{
    public void State(Statement statement, StageGrid grid)
    {
        var units = grid.Units.Where(unit => unit is { Type: UnitType.Thermal, CapacityMw: > 0 });
        foreach (var twins in units.GroupBy(unit => unit with { Name = "" }))
        {
            var name = $"'{twins.First().Name}'" + (twins.Skip(1).Any() ? Invariant($" and {twins.Count() - 1} like it") : "");
            Add(statement.Add(name), Together(twins.First(), twins.Count()), grid.Problem.Policy);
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
    private static void Add(Part part, Unit unit, GridPolicy policy)
    {
        var reserve = part.Column("reserve", unit.AvailableMw)
            .Counts(Tally.Reserve)
            .Costs(Tally.ReserveCost, policy.ReserveCostFraction * unit.EnergyCost(policy))
            .Lazy();
        if (unit.Options.IsCommitted)
        {
            var (committed, jumpUp, jumpDown) = Commitment.Add(part, unit, policy, reserve);
            AddRamps(part, unit, committed - committed.Before() - jumpUp, committed.Before() - committed - jumpDown);
            return;
        }

        var output = unit.Generates(part.Column("output", unit.Options.MustRun * unit.AvailableMw, unit.AvailableMw), policy);
        reserve.Shares(output);
        AddRamps(part, unit, output - output.Before(), output.Before() - output);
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
