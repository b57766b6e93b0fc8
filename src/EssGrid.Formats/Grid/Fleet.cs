using EssGrid.Formats.Input;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Formats.Grid;

/// <summary>The units of a grid study.</summary>
internal sealed record Fleet(ImmutableArray<UnitRow> Rows, ImmutableArray<DispatchableLoad> Loads)
{
    public static Fleet None { get; } = new([], []);

    /// <summary>Puts the units in a problem. What has its default is left out, so that a plain study keeps its hash.</summary>
    /// <param name="seriesOf">A profile's place among the series of the paths.</param>
    public GridProblem Equip(GridProblem problem, Func<string, int> seriesOf)
    {
        int? SeriesOf(string? profile) => profile is null ? null : seriesOf(profile);
        var units = Rows.Select(row => row.Unit with
        {
            Options = row.Unit.Options with { Series = SeriesOf(row.Profile), CostSeries = SeriesOf(row.CostProfile) },
        }).ToList();
        var others = units.FindAll(unit => unit.Type is not (UnitType.Thermal or UnitType.Wind or UnitType.Solar));
        return problem with
        {
            ThermalUnits = [.. units.Where(unit => unit.Type == UnitType.Thermal).Select(ThermalOf)],
            Farms = [.. units.Where(unit => unit.Type is UnitType.Wind or UnitType.Solar).Select(FarmOf)],
            OtherUnits = others.Count == 0 ? null : [.. others],
            DispatchableLoads = Loads.IsEmpty ? null : Loads,
        };
    }

    private static ThermalUnit ThermalOf(Unit unit) =>
        new(unit.Name, unit.Bus, unit.CapacityMw, unit.CostPerMwh) { Options = UnlessDefault(unit.Options) };

    private static Farm FarmOf(Unit unit) =>
        new(unit.Name, unit.Bus, unit.Type == UnitType.Wind ? FarmType.Wind : FarmType.Solar, unit.CapacityMw, unit.CostPerMwh, unit.Options.Series!.Value)
        {
            Options = UnlessDefault(unit.Options with { Series = null }),
        };

    private static UnitOptions? UnlessDefault(UnitOptions options) => options == new UnitOptions() ? null : options;
}

/// <summary>A unit whose series are known only by name until the paths have been read.</summary>
/// <param name="Profile">Null where it is always available.</param>
internal sealed record UnitRow(Unit Unit, string? Profile, string? CostProfile, Place Place);
