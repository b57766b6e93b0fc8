using EssGrid.Studies.Checking;

namespace EssGrid.Formats.Input;

/// <summary>The parts from which messages about a user's files are made.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestShortened = 120;
    private const int MostListed = 20;

    /// <summary>A user's text in quotes, on one line and cut short.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, LongestQuote)].ToString().Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > LongestQuote ? "…'" : "'");

    /// <summary>Names in quotes, and a count of the rest where they are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(MostListed).Select(name => Quote(name)))
            + (all.Count > MostListed ? $" and {all.Count - MostListed} more" : "");
    }

    /// <summary>A user's text on one line, of bounded length, and with nothing in it that a terminal would obey.</summary>
    public static string Shorten(string text) =>
        string.Concat(text.Take(LongestShortened).Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > LongestShortened ? "..." : "");

    /// <summary>A number as a study would write it.</summary>
    public static string Number(double value) => Interval.Text(value);

    /// <summary>"a, b or c".</summary>
    public static string Or(IEnumerable<string> words)
    {
        var all = words.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} or {all[^1]}";
    }

    /// <summary>The valid name that a misspelt one most likely meant, or null if none is close.</summary>
    public static string? Nearest(string given, IEnumerable<string> valid)
    {
        var text = Shorten(given).ToLowerInvariant();
        return valid
            .Select(name => (Name: name, Distance: Distance(text, name.ToLowerInvariant())))
            .Where(each => each.Distance <= Math.Max(1, Math.Max(text.Length, each.Name.Length) / 3)
                || (text.Length >= 3 && each.Name.Contains(text, StringComparison.OrdinalIgnoreCase))
                || (each.Name.Length >= 3 && text.Contains(each.Name, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(each => each.Distance)
            .FirstOrDefault().Name;
    }

    /// <summary>How many letters must be inserted, deleted, replaced or swapped with a neighbour (Damerau 1964).</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
