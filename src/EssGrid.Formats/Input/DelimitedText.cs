using static System.FormattableString;

namespace EssGrid.Formats.Input;

/// <summary>Finds a text table's delimiter and cuts it into cells (RFC 4180), with no string made for a cell.</summary>
internal static class DelimitedText
{
    private const char None = '\0';
    private const int SampleLines = 200;
    private const string OpenQuote = "A quotation mark opens a cell and none closes it. Add or remove one.";

    private static readonly string TooWide =
        Invariant($"The row has more than the limit of {InputLimits.MaxColumns:N0} cells. Give each row a line of its own.");

    /// <exception cref="BadInputException">The table is past a limit, or its quotes do not pair.</exception>
    public static CellGrid Split(TextFile file, TableOptions options)
    {
        var text = QuotedRows.AreIn(Sample(file.Text)) ? QuotedRows.Unwrap(file.Text) : file.Text;
        var declared = DeclaredDelimiter(text);
        var delimiter = declared ?? DetectDelimiter(Sample(text), options.DecimalMark);
        var lineCount = text.AsSpan().Count('\n') + 1;
        var cellCount = (long)lineCount + (delimiter == ' ' ? 0 : text.AsSpan().Count(delimiter));
        if (InputLimits.WhyTooLarge(lineCount, cellCount) is { } reason)
        {
            throw new BadInputException(file.At(0), reason);
        }

        var starts = new List<int>((int)cellCount + 1);
        var rows = new List<CellGrid.Row>(lineCount);
        var (position, line) = declared is null ? (0, 1) : (text.IndexOf('\n') + 1, 2);
        while (position < text.Length)
        {
            var row = new CellGrid.Row(starts.Count, 0, line);
            int end;
            do
            {
                end = EndOfCell(text, position, delimiter, ref line);
                if (end < 0 || starts.Count > InputLimits.MaxCells || starts.Count - row.FirstCell >= InputLimits.MaxColumns)
                {
                    var why = end < 0 ? OpenQuote : InputLimits.WhyTooLarge(lineCount, starts.Count) ?? TooWide;
                    throw new BadInputException(file.At(line), why);
                }

                starts.Add(position);
                if (!CellGrid.Slice(text, position, end).IsEmpty)
                {
                    row = row with { Width = starts.Count - row.FirstCell };
                }

                position = end + 1;
            }
            while (end < text.Length && text[end] != '\n');

            line++;
            if (row.Width > 0)
            {
                rows.Add(row);
            }
        }

        starts.Add(position);
        return new(file.Path, text, starts, rows) { Delimiter = delimiter, IsCodePage = file.IsCodePage };
    }

    /// <summary>The index of the delimiter or line end after a cell, or -1 where its quotes are never closed.</summary>
    private static int EndOfCell(string text, int position, char delimiter, ref int line)
    {
        while (position < text.Length && (text[position] == ' ' || (delimiter == ' ' && text[position] == '\t')))
        {
            position++;
        }

        if (position < text.Length && text[position] == '"')
        {
            var opening = position;
            do
            {
                position = text.IndexOf('"', position + 1) + 1;
                if (position == 0)
                {
                    return -1;
                }
            }
            while (position < text.Length && text[position] == '"');

            line += text.AsSpan(opening, position - opening).Count('\n');
        }

        var length = text.AsSpan(position).IndexOfAny(delimiter, delimiter == ' ' ? '\t' : '\n', '\n');
        return length < 0 ? text.Length : position + length;
    }

    /// <summary>Excel's first line, <c>sep=;</c>.</summary>
    private static char? DeclaredDelimiter(string text) =>
        text.AsSpan().TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not '\n' and var delimiter, ..] && text.Contains('\n')
            ? delimiter
            : null;

    private static List<string> Sample(string text)
    {
        var lines = new List<string>();
        var head = text.AsSpan(0, Math.Min(text.Length, 1 << 20));
        foreach (var range in head.Split('\n'))
        {
            if (lines.Count == SampleLines)
            {
                break;
            }

            if (!head[range].IsWhiteSpace())
            {
                lines.Add(head[range].ToString());
            }
        }

        return lines;
    }

    /// <summary>The comma comes last, because it also occurs inside the numbers of files that use another delimiter.</summary>
    private static char DetectDelimiter(List<string> lines, DecimalMark? decimalMark)
    {
        // Titles and notes need not have the delimiter, so the lines that are mostly digits decide where there are any.
        var body = lines.Where(IsMostlyDigits).ToList();
        var voters = body.Count > lines.Count / 4 ? body : lines;
        bool MostHave(char delimiter) =>
            2 * voters.Count(line => HasOutsideQuotes(line.Trim(' ').TrimEnd('\t'), delimiter)) >= Math.Max(voters.Count, 1);

        foreach (var delimiter in "\t;|")
        {
            if (MostHave(delimiter))
            {
                return delimiter;
            }
        }

        if (IsOneColumnOfNumbers(lines, decimalMark))
        {
            return None;
        }

        return MostHave(',') ? ',' : MostHave(' ') ? ' ' : lines.Any(line => HasOutsideQuotes(line, '\t')) ? '\t' : None;
    }

    /// <summary>Tells <c>1,5</c> the number from <c>1,5</c> the two cells: by the header, or by rows that have no comma.</summary>
    private static bool IsOneColumnOfNumbers(List<string> lines, DecimalMark? decimalMark)
    {
        static bool IsNumber(string line) => NumberText.Classify(line.Trim()) != NumberForm.None;
        var first = lines.FindIndex(IsNumber);
        var numbers = lines.Where(IsNumber).ToList();
        if (first < 0 || numbers.Count < 0.8 * lines.Skip(first).Count(line => line.Any(char.IsAsciiDigit))
            || numbers.Count < lines.Take(first).Count(IsMostlyDigits))
        {
            return false;
        }

        return first > 0
            ? !HasOutsideQuotes(lines[first - 1], ',') || !numbers.Any(line => line.Contains(','))
            : decimalMark == DecimalMark.Comma || numbers.Any(line => !line.Contains(','));
    }

    private static bool IsMostlyDigits(string line) => line.Count(char.IsAsciiDigit) > line.Count(char.IsLetter);

    private static bool HasOutsideQuotes(string line, char delimiter)
    {
        var quoted = false;
        foreach (var character in line)
        {
            quoted ^= character == '"';
            if (!quoted && character == delimiter)
            {
                return true;
            }
        }

        return false;
    }
}
