using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>A series as its file holds it, whatever the format, before it is laid out in days.</summary>
/// <param name="Names">The columns or channels that were added up.</param>
/// <param name="Unit">What the file states.</param>
/// <param name="Place">Where the file names the series.</param>
internal sealed record FileSeries(ImmutableArray<string> Names, Samples Samples, SeriesUnit? Unit, Place Place)
{
    /// <summary>The format holds a typical year, whatever its dates.</summary>
    public bool IsTypicalYear { get; init; }

    /// <summary>For a wind speed, the height at which the file says it was measured.</summary>
    public double? HeightM { get; init; }

    /// <summary>The one unit of some columns or channels that are to be added up.</summary>
    public static SeriesUnit? CommonUnit(IEnumerable<SeriesUnit?> units, SeriesSource source, Place place)
    {
        var stated = units.OfType<SeriesUnit>().Distinct().ToList();
        return stated.Count <= 1 ? stated.FirstOrDefault() : throw new BadInputException(
            place,
            $"The columns to add up are in {string.Join(" and ", stated.Select(unit => unit.Name))}. "
            + $"Set {source.Setting("column")} to columns of one unit.");
    }
}
