using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;

namespace EssGrid.Formats.Grid;

/// <summary>People keep notes in their tables, but an optional column that is misspelt must not pass for one.</summary>
internal static class SpareColumns
{
    /// <summary>Refuses a column that seems meant as <paramref name="optional"/>, and states which others are not read.</summary>
    /// <param name="synonyms">Other names that people give the optional column.</param>
    public static void Account(Table table, IReadOnlyList<string> read, string optional, string[] synonyms, StudyKey key)
    {
        var spare = table.Headers.Where(header => header.Length > 0 && Profiles.IndexOf(read, header) < 0).ToList();
        var suspects = spare.Where(header => Wording.Nearest(HeaderName.Key(header), [optional, .. synonyms]) is not null);
        foreach (var header in suspects)
        {
            key.Diagnostics.Fault(
                table.HeaderPlace, $"The column {HeaderName.Quote(header)} would not be read. Head it '{optional}' if that is what it holds, or remove it.");
        }

        if (spare.Count > 0)
        {
            key.Study.Fact($"Not read from {Path.GetFileName(table.Path)}", HeaderName.List(spare));
        }
    }
}
