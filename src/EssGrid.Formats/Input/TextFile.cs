using System.Text;
using System.Text.Unicode;

namespace EssGrid.Formats.Input;

/// <summary>A user's text, decoded, with no byte-order mark and with <c>\n</c> for every line end.</summary>
/// <param name="Path">The file as messages name it.</param>
internal sealed record TextFile(string Path, string Text)
{
    private const char DosEndOfFile = '\u001A';

    /// <summary>The file was not Unicode and was read as Windows-1252. Digits and ASCII letters are the same in every code page.</summary>
    public bool IsCodePage { get; init; }

    public Place At(int line) => new(Path, line);

    /// <summary>Line <c>n</c> is at index <c>n - 1</c>.</summary>
    public string[] Lines() => Text.Split('\n');

    /// <summary>Warns if the file is in a code page and has more than ASCII outside its comments.</summary>
    public void WarnOfCodePage(string commentMark, Diagnostics diagnostics)
    {
        if (IsCodePage)
        {
            CodePages.WarnOfGuess(Path, Lines().Select((line, i) => (i + 1, $" {line}".Split($" {commentMark}")[0])), diagnostics);
        }
    }

    public static TextFile? Decode(string path, ReadOnlySpan<byte> bytes, Diagnostics diagnostics)
    {
        var unicode = UnicodeEncodingOf(bytes);
        var text = (unicode ?? CodePages.Western).GetString(bytes).TrimEnd('\0', DosEndOfFile);
        if (text.Contains('\0'))
        {
            diagnostics.Fault(new(path), "This is not a text file. Save it as plain text or CSV, in UTF-8.");
            return null;
        }

        // Files that were joined end to end have marks in the middle too, in either byte order.
        text = text.Replace("\uFEFF", "", StringComparison.Ordinal).Replace("\uFFFE", "", StringComparison.Ordinal)
            .Replace("\r\r\n", "\n", StringComparison.Ordinal);
        return new(path, text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')) { IsCodePage = unicode is null };
    }

    private static Encoding? UnicodeEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };
}
