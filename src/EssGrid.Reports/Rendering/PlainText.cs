using System.Text;

namespace EssGrid.Reports.Rendering;

/// <summary>Keeps users' names from acting on whatever shows them.</summary>
internal static class PlainText
{
    /// <summary>On one line, and free of terminal escapes and of marks that reverse the text after them.</summary>
    public static string Clean(string text) => string.Concat(text.Select(character => character switch
    {
        '\t' or '\r' or '\n' or '\u2028' or '\u2029' => ' ',
        (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') => '\uFFFD',
        _ => char.IsControl(character) ? '\uFFFD' : character,
    }));

    /// <summary>For the content of an element, and for plotly, which reads tags and these three entities in its labels.</summary>
    public static string Markup(string text) =>
        new StringBuilder(Clean(text)).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").ToString();
}
