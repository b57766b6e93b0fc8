using System.Buffers;
using System.Globalization;

namespace EssGrid.Formats.Input;

/// <summary>Which decimal marks a text is a number under.</summary>
internal enum NumberForm
{
    None,

    /// <summary>The same number under both: <c>1234</c>.</summary>
    Plain,

    /// <summary><c>1.5</c>, <c>1,234.5</c>, <c>1,234,567</c>.</summary>
    Point,

    /// <summary><c>1,5</c>, <c>1.234,5</c>.</summary>
    Comma,

    /// <summary>A different number under each: <c>1.234</c>.</summary>
    Ambiguous,
}

/// <summary>Reads one number as people write it: with thousands marks, a currency sign, a percent sign or accountants' brackets.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> Simple = SearchValues.Create("0123456789.-");

    private static readonly string[] MissingMarks =
        ["-", "--", "–", "—", "?", "na", "n/a", "n.a.", "n/e", "#n/a", "#nv", "nan", "null", "none"];

    private static readonly string[] CurrencyWords =
    [
        "US$", "R$", "A$", "C$", "USD", "EUR", "GBP", "CHF", "CNY", "RMB", "JPY", "INR", "AUD", "CAD", "NOK", "SEK", "DKK", "PLN", "CZK",
        "kr.", "kr", "zł", "Kč", "元",
    ];

    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Length > 4 || char.IsAsciiDigit(text[^1]))
        {
            return text.IsEmpty;
        }

        foreach (var mark in MissingMarks)
        {
            if (text.Equals(mark, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What a spreadsheet shows for a formula that failed, such as <c>#DIV/0!</c> or <c>#NAME?</c>.</summary>
    public static bool IsFormulaError(ReadOnlySpan<char> text) => text is ['#', _, .., '!' or '?'] && text.Length <= 12;

    public static NumberForm Classify(ReadOnlySpan<char> text) =>
        (TryParse(text, DecimalMark.Point, out var byPoint), TryParse(text, DecimalMark.Comma, out var byComma)) switch
        {
            (true, true) => byPoint == byComma ? NumberForm.Plain : NumberForm.Ambiguous,
            (true, false) => NumberForm.Point,
            (false, true) => NumberForm.Comma,
            _ => NumberForm.None,
        };

    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        if (mark == DecimalMark.Point && !text.ContainsAnyExcept(Simple)
            && double.TryParse(text, Unsigned | NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value))
        {
            value += 0;
            return double.IsFinite(value);
        }

        value = 0;
        var digits = Undress(FullWidth.IsIn(text) ? FullWidth.ToAscii(text.ToString()) : text, out var divisor);
        Span<char> bare = stackalloc char[Longest];
        if (digits.Length is 0 or > Longest || Ungroup(digits, mark == DecimalMark.Point ? '.' : ',', bare) is not (> 0 and var length)
            || !double.TryParse(bare[..length], Unsigned, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        // Adding zero turns -0 into 0.
        value = (value / divisor) + 0;
        return double.IsFinite(value);
    }

    /// <summary>Takes off signs, brackets, currency and percent, and says what they divide the rest by.</summary>
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> text, out double divisor)
    {
        divisor = 1;
        text = TrimCurrency(text is ['\'', .. var typedAsText] ? typedAsText : text);
        if (text is [.. var share, '%'])
        {
            text = share.TrimEnd();
            divisor = 100;
        }

        divisor *= text is ['(', .., ')'] or ['-' or '−' or '–', ..] or [not '+', .., '-'] ? -1 : 1;
        return TrimCurrency(text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '−' or '–' or '+', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        });
    }

    /// <summary>Some exports write the sign twice, or both the sign and the code.</summary>
    private static ReadOnlySpan<char> TrimCurrency(ReadOnlySpan<char> text) => TrimOneCurrency(TrimOneCurrency(text));

    private static ReadOnlySpan<char> TrimOneCurrency(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
        {
            return text;
        }

        foreach (var word in CurrencyWords)
        {
            if (text.StartsWith(word) || text.EndsWith(word))
            {
                return (text.StartsWith(word) ? text[word.Length..] : text[..^word.Length]).Trim();
            }
        }

        // Cents are left on, and so refused: dropping the sign would be wrong by a factor of 100.
        static bool IsSign(char character) => character != '¢' && char.GetUnicodeCategory(character) == UnicodeCategory.CurrencySymbol;
        return (IsSign(text[0]) ? text[1..] : IsSign(text[^1]) ? text[..^1] : text).Trim();
    }

    /// <summary>
    /// Copies a number without its thousands marks and with a decimal point. Returns 0 where the groups are not thousands or lakhs.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> text, char decimalMark, Span<char> bare)
    {
        var wholeLength = text.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var index ? index : text.Length;
        var (length, run, groups, groupMark) = (0, 0, 0, '\0');
        foreach (var character in text[..wholeLength])
        {
            if (char.IsAsciiDigit(character))
            {
                bare[length++] = character;
                run++;
                continue;
            }

            var fits = groups == 0
                ? run is >= 1 and <= 3 && text[0] != '0'
                : character == groupMark && (run == 3 || (run == 2 && character == ','));
            if (!fits || !(character is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(character)))
            {
                return 0;
            }

            (run, groups, groupMark) = (0, groups + 1, character);
        }

        var tail = text[wholeLength..];
        if ((groups > 0 && (run != 3 || tail.ContainsAny('e', 'E'))) || (decimalMark == ',' && tail.Contains('.')))
        {
            return 0;
        }

        tail.Replace(bare[length..], decimalMark, '.');
        return length + tail.Length;
    }
}
