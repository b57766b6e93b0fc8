namespace EssGrid.Formats.Input;

/// <summary>The most that one input file may hold. Ten years of one-minute data are 5.3 million rows and about 150 MB.</summary>
internal static class InputLimits
{
    /// <summary>The size of a file, and of a workbook once it is unpacked.</summary>
    public const int MaxBytes = 1_000_000_000;

    public const int MaxRows = 20_000_000;

    public const int MaxCells = 200_000_000;
}
