using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>A series file, and what the user says of it. Null leaves a matter to the file.</summary>
public sealed record SeriesSource(string File)
{
    /// <summary>Headers of columns, or names of channels, to add up, or the one word <c>all</c>.</summary>
    public ImmutableArray<string> Columns { get; init; } = [];

    public SeriesUnit? Unit { get; init; }

    public StampLabel? Stamps { get; init; }

    /// <summary>The site's clock, as an IANA name.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The clock in which the stamps are written, where that is not the site's.</summary>
    public string? StampsTimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>When a file without dates starts, as in <c>2024-01-01</c> or <c>2024-01-01 06:00</c>.</summary>
    public string? Start { get; init; }

    public int? StepMinutes { get; init; }

    public string? Sheet { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Whether the values are a meter's register, whose differences are the energy of each interval.</summary>
    public bool? IsRunningTotal { get; init; }

    /// <summary>The settings came from the command line, so messages name options and not keys.</summary>
    public bool FromCommandLine { get; init; }

    internal bool IsTypicalYear { get; init; }

    /// <summary>Shared by the series of a study. Null for a series that is read alone.</summary>
    internal SiteClock? Site { get; init; }

    /// <summary>Headers to look for where the user names no column, best first.</summary>
    internal ImmutableArray<string> UsualColumns { get; init; } = [];

    /// <summary>A setting as the user would write it.</summary>
    internal string Setting(string key, string value = "") =>
        FromCommandLine ? $"--{key.Replace('_', '-')} {value}".TrimEnd() : value.Length > 0 ? $"'{key}: {value}'" : $"'{key}'";
}

/// <summary>Which end of its interval a time stamp marks.</summary>
public enum StampLabel
{
    Start,
    End,
}

public enum DateOrder
{
    Dmy,
    Mdy,
}
