using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>Wind, sun and run-of-river: what is available is fed to the grid, unless it is curtailed.</summary>
internal sealed class Farms : IPiece
{
    /// <summary>By unit. Whatever else takes a farm's output, as its batteries do, shares this column.</summary>
    public Dictionary<int, Column> Curtailed { get; } = [];

    /// <summary>Output = available − curtailed, and curtailed ≤ (1 − must-run share) × available (5, 6).</summary>
    public void State(Statement statement, StageGrid grid)
    {
        var policy = grid.Problem.Policy;
        foreach (var (index, unit) in grid.Units.Index().Where(unit => IsFarm(unit.Item)))
        {
            var part = statement.Add($"'{unit.Name}'");
            var available = unit.Generates(part.Column("available", unit.Available.Amount, unit.Available), policy);
            var curtailed = part.Column("curtailed", (1 - unit.Options.MustRun) * unit.Available);
            Curtailed[index] = unit.Generates(curtailed, policy, -1).Counts(Tally.Curtailed).Lazy();
            part.Reports(unit.Name, ("output_mw", available - curtailed));
        }
    }

    private static bool IsFarm(Unit unit) => unit is { Type: UnitType.Wind or UnitType.Solar } or { Type: UnitType.Hydro, Options.EnergyMwh: 0 };
}
