using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Hydro plants that store their inflow. Water is counted in the MWh that it would generate.</summary>
internal sealed class Reservoirs : IPiece
{
    public static readonly Tally Level = new("reservoir_mwh", isHourly: true);

    public void State(Statement statement, StageGrid grid)
    {
        foreach (var unit in grid.Units.Where(unit => unit is { Type: UnitType.Hydro, Options.EnergyMwh: > 0 }))
        {
            Add(statement.Add($"'{unit.Name}'"), unit, grid.Problem.Policy);
        }
    }

    /// <summary>
    /// Must-run share × capacity ≤ output ≤ capacity, and level ≤ level before + inflow − output, so spilling is free.
    /// The level ends each period where it began.
    /// </summary>
    private static void Add(Part part, Unit unit, GridPolicy policy)
    {
        var output = unit.Generates(part.Column("output", unit.Options.MustRun * unit.WorkingMw, unit.WorkingMw), policy);
        var level = part.Column("level", unit.Options.EnergyMwh).Counts(Level);
        part.Require(level - level.Before(wraps: true) + output <= unit.AvailableMw).MayFail(unit.Options.MustRun > 0 ? Explain : null);
        part.Reports(unit.Name, ("output_mw", output), ("level_mwh", level));
        part.Leeway = _ => new RunOfRiver(unit);

        string Explain(Breach breach) =>
            Invariant($"the reservoir of '{unit.Name}' lacks {breach.Excess:0.###} MWh of water for the output that it must run. ")
            + "Lower must_run, or give it more inflow.";
    }

    /// <summary>It holds its level by using no more than flows in.</summary>
    private sealed class RunOfRiver(Unit unit) : Leeway(unit.Bus)
    {
        public override (double Least, double Most) Range(in HourOfPath hour) =>
            (unit.Options.MustRun * hour[unit.WorkingMw], Math.Min(hour[unit.WorkingMw], hour[unit.AvailableMw]));
    }
}
