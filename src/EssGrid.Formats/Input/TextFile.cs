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

    /// <exception cref="BadInputException">The bytes are not text, or are past a limit.</exception>
    public static TextFile Decode(string path, ReadOnlySpan<byte> bytes, int mostBytes = InputLimits.MaxBytes)
    {
        RefuseLongLine(path, bytes);
        if (bytes.Length > mostBytes)
        {
            throw new BadInputException(
                new(path), $"The file is larger than the limit of {mostBytes / 1_000_000} MB. Keep only the part needed.");
        }

        var unicode = UnicodeEncodingOf(bytes);
        var text = (unicode ?? CodePages.Western).GetString(bytes).TrimEnd('\0', DosEndOfFile);
        if (text.IndexOf('\0') is >= 0 and var nul)
        {
            throw new BadInputException(
                new(path, text.AsSpan(0, nul).Count('\n') + 1),
                "This is not a text file, or it is damaged here: it holds a NUL character. Save it as plain text or CSV, in UTF-8.");
        }

        // Files that were joined end to end have marks in the middle too, in either byte order.
        text = text.Replace("\uFEFF", "", StringComparison.Ordinal).Replace("\uFFFE", "", StringComparison.Ordinal)
            .Replace("\r\r\n", "\n", StringComparison.Ordinal);
        return new(path, text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')) { IsCodePage = unicode is null };
    }

    /// <summary>Looks at the bytes, because the text and its cells would take many times their memory.</summary>
    private static void RefuseLongLine(string path, ReadOnlySpan<byte> bytes)
    {
        for (var start = 0; bytes.Length - start > InputLimits.MaxLineBytes;)
        {
            var lastEnd = bytes.Slice(start, InputLimits.MaxLineBytes + 1).LastIndexOfAny((byte)'\n', (byte)'\r');
            if (lastEnd < 0)
            {
                var line = Math.Max(bytes[..start].Count((byte)'\n'), bytes[..start].Count((byte)'\r')) + 1;
                throw new BadInputException(
                    new(path, line),
                    $"The line is longer than the limit of {InputLimits.MaxLineBytes >> 20} MB. Give each row a line of its own.");
            }

            start += lastEnd + 1;
        }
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
