using System.Text;
using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>Text that is not Unicode. It does not say which code page it is in, so only its ASCII is certain.</summary>
internal static partial class CodePages
{
    private const string Guess = "The file is not Unicode, so it is read as Windows-1252";

    private static readonly int[] Others = [1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 850];

    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>A name, and what it would become if it were saved in each other code page and read as Windows-1252.</summary>
    public static IEnumerable<string> Spellings(string name) =>
        Ascii.IsValid(name) ? [name] : Others
            .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!)
            .Where(encoding => encoding.GetString(encoding.GetBytes(name)) == name)
            .Select(encoding => Western.GetString(encoding.GetBytes(name)))
            .Prepend(name);

    /// <summary>Warns of the first word that another code page would read differently.</summary>
    /// <param name="texts">The parts of the file that may reach a result.</param>
    public static void WarnOfGuess(string path, IEnumerable<(int Line, string Text)> texts, Diagnostics diagnostics)
    {
        if (texts.FirstOrDefault(each => Uncertain().IsMatch(each.Text)) is (var line, { } text))
        {
            var word = text.Split(' ', '\t').First(Uncertain().IsMatch);
            diagnostics.Warn(new(path, line), $"{Guess}, which gives {Wording.Quote(word)}. If that is garbled, save the file as UTF-8.");
        }
    }

    public static bool IsGuess(Diagnostic warning) => warning.Message.StartsWith(Guess, StringComparison.Ordinal);

    /// <summary>The signs in units are the same in nearly all code pages.</summary>
    [GeneratedRegex(@"[^\x00-\x7F\u00A0°²€]")]
    private static partial Regex Uncertain();
}
