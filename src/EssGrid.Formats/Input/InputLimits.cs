using EssGrid.Studies.Checking;
using static System.FormattableString;

namespace EssGrid.Formats.Input;

/// <summary>The most that one input file may hold. Ten years of one-minute data are 5.3 million rows and about 150 MB.</summary>
internal static class InputLimits
{
    /// <summary>The size of a file, and of a workbook or a Parquet file once it is unpacked.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>Text that is no table, such as a network, takes many times its size to parse.</summary>
    public const int MaxTextBytes = 100_000_000;

    /// <summary>A study may be one line of JSON, so this is the size of the largest study.</summary>
    public const int MaxLineBytes = 16 << 20;

    public const int MaxRows = 20_000_000;

    public const int MaxColumns = 100_000;

    public const int MaxCells = 200_000_000;

    public const double LargestNumber = Interval.LargestInput;

    /// <summary>Why a table of this size is refused, or null if it is not.</summary>
    public static string? WhyTooLarge(long rows, long cells) =>
        rows <= MaxRows && cells <= MaxCells
            ? null
            : Invariant($"The table has {rows:N0} rows and {cells:N0} cells; the limits are {MaxRows:N0} and {MaxCells:N0}. ")
                + "Keep only the rows and columns needed.";
}
