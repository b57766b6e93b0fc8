using System.Text.RegularExpressions;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>Finds the columns or channels that a name fits.</summary>
internal static partial class NameMatch
{
    /// <summary>By the whole name, then whatever its case and punctuation, then without its unit.</summary>
    public static List<int> Whole(IReadOnlyList<string> names, string wanted, bool isCodePage)
    {
        var keys = Keys(wanted, isCodePage);
        Func<string, bool>[] tests =
        [
            name => name == wanted,
            name => keys.Contains(HeaderName.Key(name)),
            name => keys.Contains(HeaderName.Key(name.Split('(', '[', '（')[0])),
        ];
        return tests.Select(test => Where(names, wanted, test)).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    public static List<int> ByStart(IReadOnlyList<string> names, string wanted, bool isCodePage)
    {
        var keys = Keys(wanted, isCodePage);
        return Where(names, wanted, name => keys.Any(key => HeaderName.Key(name).StartsWith(key, StringComparison.Ordinal)));
    }

    private static List<string> Keys(string wanted, bool isCodePage) =>
        [.. (isCodePage ? CodePages.Spellings(wanted) : [wanted]).Select(name => HeaderName.Key(name)).Where(key => key.Length > 0)];

    /// <summary>A sign is no mere punctuation: <c>P+</c> is what a meter draws, and <c>P-</c> what it feeds in.</summary>
    private static List<int> Where(IReadOnlyList<string> names, string wanted, Func<string, bool> test) =>
    [
        .. Enumerable.Range(0, names.Count)
            .Where(i => test(names[i]) && Signs(names[i]).StartsWith(Signs(wanted), StringComparison.Ordinal)),
    ];

    private static string Signs(string name) => string.Concat(Sign().Matches(name).Select(sign => sign.Value == "+" ? '+' : '-'));

    /// <summary>A dash is a sign where it touches a name on one side only, or stands alone in brackets or at the end.</summary>
    [GeneratedRegex(@"\+|(?<=[\p{L}\d])[-−–](?![\p{L}\d])|(?<![\p{L}\d])[-−–](?=\p{L}|\)|$)")]
    private static partial Regex Sign();
}
