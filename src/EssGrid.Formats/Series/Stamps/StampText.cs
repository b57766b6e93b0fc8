namespace EssGrid.Formats.Series.Stamps;

/// <summary>A date as written. Where <paramref name="IsOrdered"/> is false, month and day may be the other way round.</summary>
/// <param name="Year">As written, so perhaps of two digits; -1 where there is none.</param>
internal readonly record struct WrittenDate(int Year, int Month, int Day, bool IsOrdered);

/// <param name="Second">Since midnight; up to a whole day, for 24:00.</param>
/// <param name="IsRange">The time is the first of two, as in <c>00:00 - 00:15</c>.</param>
internal readonly record struct WrittenTime(int Second, short? UtcOffsetMinutes = null, bool IsRange = false);

/// <summary>Takes one cell apart into a date, a time or both. It runs for millions of rows, so it allocates nothing.</summary>
internal static class StampText
{
    private static readonly string[] Months =
    [
        "january januar janvier enero", "february februar février febrero", "march märz mrz mars marzo", "april avril abril",
        "may mai mayo", "june juni juin junio", "july juli juillet julio", "august août agosto",
        "september septembre septiembre",
        "october oktober octobre octubre",
        "november novembre noviembre",
        "december dezember décembre diciembre",
    ];

    private const string Fillers = "monday tuesday wednesday thursday friday saturday sunday t st nd rd th at of de h klo 年 月 日 时 時 分";

    public static bool TryParse(ReadOnlySpan<char> cell, out WrittenDate? date, out WrittenTime? time)
    {
        (date, time) = (null, null);
        cell = cell.TrimStart('\'');
        var clock = StartOfClock(cell);
        if (clock < 0)
        {
            return TryParseDate(cell, hasClock: false, out date, out time);
        }

        if (!TryParseClock(cell[clock..], out time, out var rest))
        {
            return false;
        }

        var datePart = clock == 0 ? rest : cell[..clock];
        return (clock == 0 || rest.IsEmpty)
            && (datePart.IsEmpty || (TryParseDate(datePart, hasClock: true, out date, out var second) && second is null));
    }

    /// <summary>The month that a word, or its first three letters or more, names; 0 for none.</summary>
    public static int MonthNamed(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < Months.Length && word.Length >= 3; month++)
        {
            if (StartsAWordOf(word, Months[month]))
            {
                return month + 1;
            }
        }

        return 0;
    }

    /// <summary>Reads <c>20240131</c>, with hours, minutes or seconds after it.</summary>
    public static bool TryParseCompact(ReadOnlySpan<char> cell, out WrittenDate? date, out WrittenTime? time)
    {
        (date, time) = (null, null);
        if (cell.Length < 8 || cell[..2] is not ("19" or "20") || cell[..8].ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        var clock = cell[8..].TrimStart(":T _-");
        short? offset = clock is [.., 'Z'] ? 0 : null;
        clock = clock.TrimEnd('Z');
        if (clock.Length is not (0 or 2 or 4 or 6) || clock.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        static int Pair(ReadOnlySpan<char> digits, int at) => at < digits.Length ? ((digits[at] - '0') * 10) + digits[at + 1] - '0' : 0;
        date = new((Pair(cell, 0) * 100) + Pair(cell, 2), Pair(cell, 4), Pair(cell, 6), IsOrdered: true);
        time = clock.IsEmpty ? null : Clock(Pair(clock, 0), Pair(clock, 2), Pair(clock, 4)) is { } second ? new(second, offset) : null;
        return date is { Month: >= 1 and <= 12, Day: >= 1 and <= 31 } && clock.IsEmpty == time is null;
    }

    private static int? Clock(int hour, int minute, int second) =>
        minute < 60 && second < 60 && (hour < 24 || (hour, minute, second) == (24, 0, 0)) ? (hour * 3600) + (minute * 60) + second : null;

    private static int StartOfClock(ReadOnlySpan<char> cell)
    {
        var end = cell.IndexOf(':');
        if (end < 0 && cell is [.., 'a' or 'A' or 'p' or 'P', 'm' or 'M'])
        {
            end = cell[..^2].TrimEnd().Length;
        }

        var start = end < 0 ? -1 : cell[..end].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return end - start is 1 or 2 ? start : -1;
    }

    private static bool TryParseClock(ReadOnlySpan<char> text, out WrittenTime? time, out ReadOnlySpan<char> rest)
    {
        time = null;
        var hour = TakeNumber(ref text, out _);
        var minute = Skip(ref text, ":") ? TakeNumber(ref text, out _) : 0;
        var second = Skip(ref text, ":") ? TakeNumber(ref text, out _) : 0;
        if (text is ['.' or ',', >= '0' and <= '9', ..])
        {
            text = text[1..].TrimStart("0123456789");
        }

        text = text.TrimStart();
        var isAfternoon = SkipHalfOfDay(ref text, "p");
        if (isAfternoon || SkipHalfOfDay(ref text, "a"))
        {
            hour = hour > 12 ? hour : (hour % 12) + (isAfternoon ? 12 : 0);
        }

        var offset = TakeZone(ref text);
        var isRange = text is ['-' or '–' or '—' or '~' or '/', ..] || text[..LetterCount(text)] is "to" or "TO" or "bis";
        rest = isRange ? [] : text;
        time = minute >= 0 && second >= 0 && Clock(hour, minute, second) is { } clock ? new(clock, offset, isRange) : null;
        return time is not null;
    }

    /// <summary><c>pm</c>, <c>p.m.</c>, or <c>p. m.</c> as Spanish has it.</summary>
    private static bool SkipHalfOfDay(ref ReadOnlySpan<char> text, string letter)
    {
        var rest = text;
        if (!Skip(ref rest, letter))
        {
            return false;
        }

        rest = rest.TrimStart('.').TrimStart();
        var found = Skip(ref rest, "m");
        text = found ? rest.TrimStart('.') : text;
        return found;
    }

    /// <summary>An offset from UTC. A zone's abbreviation, such as <c>CEST</c>, is left to <see cref="StatedClock"/>.</summary>
    private static short? TakeZone(ref ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        short? offset = Skip(ref text, "Z") || Skip(ref text, "UTC") || Skip(ref text, "GMT") ? 0 : null;

        // A dash may also lead to the end of a range, which an offset may be followed by.
        var isBeforeRange = text is ['-', _, _, ':', _, _, '/' or ' ', ..] && text.Length > 12;
        if (text is ['+', >= '0' and <= '9', ..]
            || (text is ['-', >= '0' and <= '9', ..] && (isBeforeRange || (text[1..].IndexOfAny("/.-") < 0 && text.Count(':') <= 1))))
        {
            var sign = text[0] == '-' ? -1 : 1;
            text = text[1..];
            var number = TakeNumber(ref text, out var digits);
            var (hours, minutes) = digits > 2 ? Math.DivRem(number, 100) : (number, Skip(ref text, ":") ? TakeNumber(ref text, out _) : 0);
            offset = (short)(sign * ((hours * 60) + minutes));
        }

        text = text.TrimStart();
        var word = text is ['(', ..] ? text.IndexOf(')') + 1 : text is ['[', ..] ? text.IndexOf(']') + 1 : LetterCount(text);
        text = (text[..word] is "to" or "TO" or "bis" || MonthNamed(text[..word]) > 0 ? text : text[word..]).TrimStart("* ");
        return offset;
    }

    private static bool TryParseDate(ReadOnlySpan<char> text, bool hasClock, out WrittenDate? date, out WrittenTime? time)
    {
        if (TryParseCompact(text.TrimEnd("T ,"), out date, out time))
        {
            return true;
        }

        (date, time) = (null, null);
        Span<(int Value, int Digits)> numbers = stackalloc (int, int)[6];
        var (count, month) = (0, 0);
        var whole = text;
        while (!text.IsEmpty)
        {
            if (char.IsAsciiDigit(text[0]) && count < numbers.Length)
            {
                numbers[count++] = (TakeNumber(ref text, out var digits), digits);
            }
            else if (LetterCount(text) is > 0 and var letters)
            {
                var named = MonthNamed(text[..letters]);
                if (named == 0 && !StartsAWordOf(text[..letters], Fillers))
                {
                    return false;
                }

                month = Math.Max(month, named);
                text = text[letters..];
            }
            else if (char.IsWhiteSpace(text[0]) || text[0] is '/' or '-' or '.' or '_'
                || (text[0] == ',' && (hasClock || month > 0 || count == 0)))
            {
                text = text[1..];
            }
            else
            {
                return false;
            }
        }

        // Dates with dots put the day first wherever they are in use.
        var dotted = whole.Contains('.') && !whole.ContainsAny('/', '-');
        date = (month, numbers[..count].Length) switch
        {
            ( > 0, 1) => new(-1, month, numbers[0].Value, true),
            ( > 0, 2) when numbers[0].Digits == 4 => new(numbers[0].Value, month, numbers[1].Value, true),
            ( > 0, 2) when numbers[1].Digits is 2 or 4 => new(numbers[1].Value, month, numbers[0].Value, true),
            (0, 2) when hasClock || whole.Contains('/') => Unordered(-1, numbers, dotted),
            (0, >= 3) when numbers[0] is { Digits: 4, Value: >= 100 } => new(numbers[0].Value, numbers[1].Value, numbers[2].Value, true),
            (0, >= 3) when numbers[0].Digits <= 2 && numbers[2].Digits is 2 or 4 => Unordered(numbers[2].Value, numbers, dotted),
            _ => null,
        };
        time = count > 3 && Clock(numbers[3].Value, numbers[4].Value, numbers[5].Value) is { } second ? new(second) : null;
        return date is { Month: >= 1 and <= 31, Day: >= 1 and <= 31, Year: < 100 or (>= 1800 and <= 2400) } && count > 3 == time is not null;
    }

    private static WrittenDate Unordered(int year, ReadOnlySpan<(int Value, int Digits)> numbers, bool dotted) =>
        dotted ? new(year, numbers[1].Value, numbers[0].Value, true) : new(year, numbers[0].Value, numbers[1].Value, false);

    private static bool StartsAWordOf(ReadOnlySpan<char> start, string words)
    {
        foreach (var range in words.AsSpan().Split(' '))
        {
            if (words.AsSpan(range).StartsWith(start, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static int LetterCount(ReadOnlySpan<char> text)
    {
        var count = 0;
        while (count < text.Length && char.IsLetter(text[count]))
        {
            count++;
        }

        return count;
    }

    /// <summary>The digits at the start of a text, or -1 where there are none.</summary>
    private static int TakeNumber(ref ReadOnlySpan<char> text, out int digits)
    {
        var value = 0;
        for (digits = 0; digits < Math.Min(text.Length, 9) && char.IsAsciiDigit(text[digits]); digits++)
        {
            value = (value * 10) + text[digits] - '0';
        }

        text = text[digits..];
        return digits > 0 ? value : -1;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        var found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..] : text;
        return found;
    }
}
