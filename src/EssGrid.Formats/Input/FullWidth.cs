namespace EssGrid.Formats.Input;

/// <summary>The wide forms of ASCII that Chinese, Japanese and Korean keyboards type.</summary>
internal static class FullWidth
{
    private const char First = '！';
    private const char Last = '～';

    public static bool IsIn(ReadOnlySpan<char> text) => text.ContainsAnyInRange(First, Last);

    public static string ToAscii(string text) =>
        IsIn(text) ? string.Concat(text.Select(letter => letter is >= First and <= Last ? (char)(letter - First + '!') : letter)) : text;
}
