using System.Text;

namespace EssGrid.Formats.Input;

/// <summary>Compares and quotes names as people type them.</summary>
internal static class HeaderName
{
    private const int MostListed = 20;
    private const int LongestQuoted = 60;

    /// <summary>A name without case, spacing and punctuation: <c>Capacity (MW)</c> and <c>capacity_mw</c> have one key.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder();
        foreach (var rune in name.EnumerateRunes())
        {
            if (rune != Rune.ReplacementChar
                && (Rune.IsLetterOrDigit(rune) || !(rune.IsAscii || Rune.IsWhiteSpace(rune) || Rune.IsPunctuation(rune))))
            {
                key.Append(Rune.ToLowerInvariant(rune).ToString());
            }
        }

        return key.ToString().Normalize(NormalizationForm.FormKC);
    }

    public static bool Same(string one, string other) => Key(one) == Key(other);

    /// <summary>A user's text in quotes, on one line and cut short, for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, LongestQuoted)].ToString().Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > LongestQuoted ? "…'" : "'");

    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(MostListed).Select(name => Quote(name)))
            + (all.Count > MostListed ? $" and {all.Count - MostListed} more" : "");
    }
}
