using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>A spreadsheet that opens a CSV file with the wrong delimiter saves each row as one quoted cell.</summary>
internal static partial class QuotedRows
{
    /// <summary>Whether most rows are one quoted cell that holds several.</summary>
    public static bool AreIn(List<string> lines) => 2 * lines.Count(HoldsSeveralCells) > lines.Count;

    /// <summary>The same lines without their outer quotes, and without the empty cells that follow them.</summary>
    public static string Unwrap(string text) =>
        WholeLine().Replace(text, line => line.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal));

    private static bool HoldsSeveralCells(string line) =>
        WholeLine().Match(line) is { Success: true } match && match.Groups[1].ValueSpan is var inner
        && inner.ContainsAny(",;\t|") && NumberText.Classify(inner) == NumberForm.None;

    [GeneratedRegex("""^ *"((?>[^"\n]+|"")*)"[,;\t ]*$""", RegexOptions.Multiline)]
    private static partial Regex WholeLine();
}
