namespace EssGrid.Formats.Input;

internal sealed record TableOptions
{
    /// <summary>Headers that the table should have. They pick the header row from among titles, and the sheet of a workbook.</summary>
    public ImmutableArray<string> Headers { get; init; } = [];

    public string? Sheet { get; init; }

    /// <summary>Whether a header alone is a table.</summary>
    public bool AllowNoRows { get; init; }

    /// <summary>Whether <c>#DIV/0!</c> and its like count as missing values, where those are allowed.</summary>
    public bool ErrorsAreMissing { get; init; }

    /// <summary>Null to tell it from the numbers.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>What the user can do when the decimal mark cannot be told.</summary>
    public string DecimalAdvice { get; init; } = "Write the numbers without thousands marks, and one of them with two or four decimals.";

    /// <summary>What the user can do when several sheets fit.</summary>
    public string SheetAdvice { get; init; } = "Save the right one as a file of its own.";
}

public enum DecimalMark
{
    Point,
    Comma,
}
