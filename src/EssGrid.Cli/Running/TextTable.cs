namespace EssGrid.Cli.Running;

internal static class TextTable
{
    /// <summary>Columns that line up, under a row of headers.</summary>
    public static string Of(string[] headers, IEnumerable<string[]> cells)
    {
        List<string[]> rows = [headers, .. cells];
        var widths = headers.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        var lines = rows.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
        return string.Join(Environment.NewLine, lines.Select(ProgressLine.Printable));
    }
}
