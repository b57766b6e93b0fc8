using EssGrid.Core.Series;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>A series file as it was understood. Values and their statistics are in the file's own unit.</summary>
public sealed record SeriesReading
{
    /// <summary>The whole days, with short gaps filled.</summary>
    public required DaySeries Days { get; init; }

    /// <summary>The headers of the columns that were added up; none where each interval of a day has a column.</summary>
    public required ImmutableArray<string> Columns { get; init; }

    /// <summary>Null where neither the file nor the user states it.</summary>
    public required SeriesUnit? Unit { get; init; }

    /// <summary>How many values the file holds. The statistics are of these, before any filling or dropping.</summary>
    public required int Rows { get; init; }

    public required int StepMinutes { get; init; }

    public required StampLabel Stamps { get; init; }

    /// <summary>The start of the first interval, by the site's clock.</summary>
    public required DateTime Start { get; init; }

    /// <summary>The end of the last interval.</summary>
    public required DateTime End { get; init; }

    public required double Min { get; init; }

    public required double Max { get; init; }

    public required double Mean { get; init; }

    public required int Filled { get; init; }

    public required int DroppedDays { get; init; }

    /// <summary>The days of 23 or 25 hours, whose skipped hour was interpolated or whose repeated hour was merged.</summary>
    public required ImmutableArray<DateOnly> ClockChanges { get; init; }

    /// <summary>From which clock to which the stamps were moved, in words; null if they were not.</summary>
    public string? ClockMove { get; init; }

    internal SeriesCalendar Calendar { get; init; }

    /// <summary>For a wind speed, the height at which the file says it was measured.</summary>
    internal double? HeightM { get; init; }

    public string DescribeSpan() => Calendar switch
    {
        SeriesCalendar.Dated => Invariant($"{Start:yyyy-MM-dd HH:mm} to {End:yyyy-MM-dd HH:mm}"),
        SeriesCalendar.TypicalYear => Invariant($"{Start:d MMMM} to {End.AddMinutes(-1):d MMMM} of a typical year"),
        _ => "no dates",
    };

    public string DescribeUnit() =>
        Unit is null ? "no stated unit" : Unit.Dimension == Dimension.Energy ? $"{Unit.Name} in each interval" : Unit.Name;

    public string DescribeStep() => Invariant($"{StepMinutes} min, stamped at the {(Stamps == StampLabel.End ? "end" : "start")}");
}
