namespace EssGrid.Formats.Series.Stamps;

/// <summary>What a file's dates mean.</summary>
internal enum SeriesCalendar
{
    Dated,

    /// <summary>Months and days, placed in a stand-in year.</summary>
    TypicalYear,

    /// <summary>Days with no dates, counted from the start of the stand-in year.</summary>
    Undated,
}

/// <summary>One value of a file, with its time as written.</summary>
/// <param name="Minute">Counted from the start of <see cref="DateOnly.DayNumber"/> 0.</param>
/// <param name="Value">NaN where the cell is empty.</param>
internal readonly record struct Sample(long Minute, short? UtcOffsetMinutes, double Value, int Line);

/// <summary>A file's values in the file's order, and what it tells of their stamps.</summary>
internal sealed record Samples(Sample[] Items, SeriesCalendar Calendar)
{
    public const int CommonYear = 2001;
    public const int LeapYear = 2004;

    /// <summary>What a header or the file's format says.</summary>
    public StampLabel? Label { get; init; }

    public StatedClock? Clock { get; init; }

    /// <summary>The file gives whole intervals, by range or by number, so the stamps are their starts whatever the user calls them.</summary>
    public bool AreIntervals { get; init; }

    public static int FirstUndatedDay => new DateOnly(CommonYear, 1, 1).DayNumber;
}
