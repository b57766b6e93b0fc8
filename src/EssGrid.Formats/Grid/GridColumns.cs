using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;

namespace EssGrid.Formats.Grid;

/// <summary>What the tables of a grid study do alike with their columns.</summary>
internal static class GridColumns
{
    /// <summary>A column's numbers, with NaN for each cell that has been reported, so that the others can still be checked.</summary>
    public static double[] NumbersWithGaps(this Table table, int column) =>
        table.Numbers(column) ?? [.. Enumerable.Range(0, table.RowCount).Select(row => NumberOrGap(table.Cell(row, column)))];

    /// <summary>
    /// States which columns are not read. People keep notes in their tables, but a column that seems meant as one of
    /// <paramref name="optional"/> must not pass for one, and is refused.
    /// </summary>
    /// <param name="synonyms">Other names that people give the optional columns.</param>
    /// <param name="warnIfNear">Optional columns whose near misses have always been accepted as notes, and so only get a warning.</param>
    public static void AccountForSpare(
        this Table table, IReadOnlyList<string> read, string[] optional, string[] synonyms, StudyKey key, string[]? warnIfNear = null)
    {
        var spare = table.Headers.Where(header => header.Length > 0 && Profiles.IndexOf(read, header) < 0).ToList();
        var missing = (warnIfNear ?? []).Where(name => Profiles.IndexOf(table.Headers, name) < 0).ToDictionary(name => HeaderName.Key(name));
        foreach (var header in spare)
        {
            if (Wording.Nearest(HeaderName.Key(header), [.. optional, .. synonyms]) is not null)
            {
                key.Diagnostics.Fault(table.HeaderPlace, NotRead(header, "would not be", optional));
            }
            else if (Wording.Nearest(HeaderName.Key(header), missing.Keys) is { } near)
            {
                key.Diagnostics.Warn(table.HeaderPlace, NotRead(header, "is not", [missing[near]]));
            }
        }

        if (spare.Count > 0)
        {
            key.Study.Fact($"Not read from {Path.GetFileName(table.Path)}", Wording.List(spare));
        }
    }

    private static string NotRead(string header, string verb, string[] meant) =>
        $"The column {Wording.Quote(header)} {verb} read. "
        + $"Head it {Wording.Or(meant.Select(name => Wording.Quote(name)))} if that is what it holds, or remove it.";

    private static double NumberOrGap(ReadOnlySpan<char> cell) =>
        NumberText.Classify(cell) != NumberForm.Ambiguous
        && (NumberText.TryParse(cell, DecimalMark.Point, out var value) || NumberText.TryParse(cell, DecimalMark.Comma, out value))
            ? value
            : double.NaN;
}
