using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>The generating units of a grid study.</summary>
internal sealed record Fleet(ImmutableArray<ThermalUnit> ThermalUnits, ImmutableArray<FarmRow> Farms)
{
    /// <summary>Chords this short overstate a quadratic cost by at most 1/400 of its quadratic term at full output.</summary>
    private const int QuadraticSegments = 10;

    /// <summary>A network file's own units, each running from 0 to its capacity, one thermal unit for each segment of its cost curve.</summary>
    public static Fleet Of(Network network) =>
        new([.. network.Generators.Index().Where(unit => unit.Item.MaxMw > 0).SelectMany(unit => Segments(unit.Item, unit.Index + 1))], []);

    private static IEnumerable<ThermalUnit> Segments(Generator unit, int number)
    {
        var segments = unit.Cost!.Segments(0, unit.MaxMw, QuadraticSegments);
        return segments.Select((segment, index) => new ThermalUnit(
            segments.Length == 1 ? Invariant($"unit_{number}") : Invariant($"unit_{number}_{index + 1}"),
            unit.Bus,
            segment.WidthMw,
            segment.CostPerMwh));
    }
}

/// <summary>A farm whose series is known only by name until the paths have been read.</summary>
internal sealed record FarmRow(Farm Farm, string Profile, Place Place);
