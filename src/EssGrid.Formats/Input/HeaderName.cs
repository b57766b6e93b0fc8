using System.Globalization;
using System.Text;

namespace EssGrid.Formats.Input;

/// <summary>Compares names as people type them.</summary>
internal static class HeaderName
{
    /// <summary>A name without case, spacing and punctuation: <c>Capacity (MW)</c> and <c>capacity_mw</c> have one key.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder();
        foreach (var rune in name.EnumerateRunes())
        {
            if (Counts(rune))
            {
                // A Turkish spreadsheet changes the case of i and I to these.
                key.Append(rune.Value is 'İ' or 'ı' ? "i" : Rune.ToLowerInvariant(rune).ToString());
            }
        }

        return key.ToString().Normalize(NormalizationForm.FormKC);
    }

    public static bool Same(string one, string other) => Key(one) == Key(other);

    /// <summary>Invisible characters come with text that is pasted from a web page.</summary>
    private static bool Counts(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || !(rune.IsAscii || rune == Rune.ReplacementChar || Rune.IsWhiteSpace(rune) || Rune.IsPunctuation(rune)
            || Rune.GetUnicodeCategory(rune) is UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned);
}
