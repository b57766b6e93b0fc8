using System.Buffers;
using System.Globalization;
using System.Text;

namespace EssGrid.Formats.Results;

/// <summary>Writes a table as RFC 4180 CSV that a spreadsheet and a script read alike.</summary>
internal static class ResultCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static byte[] Write(ResultTable table)
    {
        var csv = new StringBuilder();
        csv.AppendJoin(',', table.Headers.Select(Text)).Append('\n');
        foreach (var row in table.Rows)
        {
            csv.AppendJoin(',', row.Select(Cell)).Append('\n');
        }

        // Excel needs a byte-order mark to read accents, and many scripts trip over one: write it only where it is needed.
        var bytes = Encoding.UTF8.GetBytes(csv.ToString());
        return Ascii.IsValid(bytes) ? bytes : [.. Encoding.UTF8.Preamble, .. bytes];
    }

    private static string Cell(object? cell) => cell switch
    {
        null => "",
        string text => Text(text),
        double number when !double.IsFinite(number) => "",
        double number => number == 0 ? "0" : number.ToString(CultureInfo.InvariantCulture),
        int or long => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        bool flag => flag ? "true" : "false",
        _ => ResultJson.Text(cell),
    };

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Text(string text)
    {
        var inert = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
