using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Mends what editors do to white space, and puts syntax errors in plain words.</summary>
internal static partial class YamlSyntax
{
    private static readonly int[] TabWidths = [2, 4, 8];

    /// <summary>The same lines, with the tabs and no-break spaces that YAML forbids turned into spaces where that has one reading.</summary>
    /// <exception cref="BadInputException">Tabs and spaces are mixed so that the depth of a line is unclear.</exception>
    public static string Tidy(string text, Place file)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n').Select(line => NoBreakSpaces().Replace(line, Spaces)).ToArray();
        RemoveFence(lines);
        var content = Enumerable.Range(0, lines.Length).Where(i => lines[i].TrimStart() is [not '#', ..]).ToList();
        var tabbed = content.Where(i => Indent().Match(lines[i]).Value.Contains('\t')).ToList();
        var isJson = content.Count > 0 && lines[content[0]].TrimStart().StartsWith('{');
        string WithTabsOf(int width) =>
            string.Join('\n', lines.Select(line => Lead().Replace(line, lead => lead.Value.Replace("\t", new(' ', width))))) + "\n";
        if (isJson || tabbed.Count == 0 || !content.Any(i => lines[i][0] == ' '))
        {
            return WithTabsOf(2);
        }

        const string Message = "This line is indented with a tab and others with spaces, so its depth is unclear. Use spaces.";
        return TabWidths.Select(WithTabsOf).GroupBy(Outline).Where(reading => reading.Key is not null).ToList() is [var only]
            ? only.First()
            : throw new BadInputException([.. tabbed.Take(10).Select(i => new Diagnostic(file with { Line = i + 1 }, Message))]);
    }

    /// <summary>The scanner throws the last two for some unclosed brackets and escapes.</summary>
    public static bool IsSyntaxError(Exception error) => error is YamlException or InvalidOperationException or ArgumentException;

    /// <param name="reason">The parser's own message.</param>
    /// <param name="bracketLine">The line of the innermost bracket that is still open.</param>
    public static (int Line, string Message) Explain(string text, int line, string reason, int? bracketLine)
    {
        var lines = text.TrimEnd().Split('\n');
        line = Math.Clamp(line, 1, lines.Length);
        bool Says(string words) => reason.Contains(words, StringComparison.OrdinalIgnoreCase);
        (int, string) Found(int at, string fix) =>
            (at, $"{Wording.Quote(lines[Math.Min(at, lines.Length) - 1].Trim())} is not valid YAML. {fix}");

        if (Says("escape") || Says("hexadecimal"))
        {
            return Found(line, "Inside double quotes a backslash starts an escape: write a path with '/', or in single quotes.");
        }

        if (Says("quoted scalar"))
        {
            return Found(line, "Close the quotes.");
        }

        // The scanner looks ahead, and may fail before it has handed over the bracket.
        var opensBracket = lines[line - 1].Count(c => c is '[' or '{') > lines[line - 1].Count(c => c is ']' or '}');
        if ((opensBracket ? line : bracketLine) is { } open)
        {
            return Found(open, "Close the bracket that opens here, and put a comma between its values.");
        }

        foreach (var near in new[] { line, line - 1 }.Where(near => near > 0))
        {
            if (KeyWithoutColon().IsMatch(lines[near - 1]))
            {
                return Found(near, "Write a key, a colon, a space and the value.");
            }
        }

        return lines[line - 1].Split(": ").Length > 2 || Says("cannot start any token")
            ? Found(line, "Give each key its own line, and put quotes around text that holds ': ' or starts with a sign such as % or @.")
            : Found(line, "Indent the keys of one section equally, here and on the line above, and put a space after each ':' and '-'.");
    }

    /// <summary>Empties the lines of backticks that come with a study copied from Markdown.</summary>
    private static void RemoveFence(string[] lines)
    {
        foreach (var end in new[] { Array.FindIndex(lines, HasText), Array.FindLastIndex(lines, HasText) })
        {
            if (end >= 0 && lines[end].StartsWith("```", StringComparison.Ordinal))
            {
                lines[end] = "";
            }
        }

        static bool HasText(string line) => !string.IsNullOrWhiteSpace(line);
    }

    /// <summary>The values of a text and how they nest, or null if it is not YAML.</summary>
    private static string? Outline(string text)
    {
        try
        {
            var parser = new Parser(new StringReader(text));
            List<string> events = [];
            while (events.Count <= YamlTree.MaxValues && parser.MoveNext())
            {
                events.Add(parser.Current is Scalar scalar ? scalar.Value : parser.Current!.GetType().Name);
            }

            return string.Join('\n', events);
        }
        catch (Exception error) when (IsSyntaxError(error))
        {
            return null;
        }
    }

    private static string Spaces(Match match) => match.Value.Replace('\u00a0', ' ');

    [GeneratedRegex(@"^[ \t\u00a0-]+|[:,]\u00a0+")]
    private static partial Regex NoBreakSpaces();

    [GeneratedRegex(@"^[ \t]*")]
    private static partial Regex Indent();

    [GeneratedRegex(@"^[ \t]*(-\t)?")]
    private static partial Regex Lead();

    [GeneratedRegex(@"^\s*\w+(:\S|\s*=|\s[^:]*$)")]
    private static partial Regex KeyWithoutColon();
}
