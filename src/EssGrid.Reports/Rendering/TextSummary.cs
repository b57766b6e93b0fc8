using System.Text;
using EssGrid.Reports.Content;

namespace EssGrid.Reports.Rendering;

/// <summary>The answer as the console prints it.</summary>
internal static class TextSummary
{
    public static string Write(Report report)
    {
        var text = new StringBuilder().AppendLine(PlainText.Clean(report.Content.Headline));
        if (report.Caution is { } caution)
        {
            text.AppendLine(caution);
        }

        foreach (var table in report.Content.Answer.Where(table => !table.IsEmpty))
        {
            AppendTable(text.AppendLine(), table);
        }

        if (!report.Warnings.IsEmpty)
        {
            text.AppendLine().AppendLine("Warnings");
            foreach (var warning in report.Warnings)
            {
                text.Append("  - ").AppendLine(PlainText.Clean(warning));
            }
        }

        return text.ToString();
    }

    private static void AppendTable(StringBuilder text, Table table)
    {
        var lines = (table.Headers.IsEmpty ? table.Rows : table.Rows.Insert(0, table.Headers))
            .Select(row => row.Select(PlainText.Clean).ToArray())
            .ToList();
        var onRight = table.FigureColumns();
        var widths = onRight.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();

        text.AppendLine(PlainText.Clean(table.Title));
        foreach (var line in lines)
        {
            var cells = line.Select((cell, column) => onRight[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            text.Append("  ").AppendLine(string.Join("   ", cells).TrimEnd());
        }

        if (table.Note is { } note)
        {
            text.Append("  ").AppendLine(PlainText.Clean(note));
        }
    }
}
