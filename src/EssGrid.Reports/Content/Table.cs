namespace EssGrid.Reports.Content;

/// <summary>Cells that are already formatted, by <see cref="Figures"/>. Without headers it is a list of labelled values.</summary>
internal sealed record Table(string Title, ImmutableArray<string> Headers, ImmutableArray<ImmutableArray<string>> Rows) : Exhibit(Title)
{
    /// <summary>Whether the last row sums up the others.</summary>
    public bool EndsWithTotal { get; init; }

    public override bool IsEmpty => Rows.IsEmpty;

    public static Table Of<TRow>(string title, IEnumerable<TRow> rows, params (string Header, Func<TRow, string> Cell)[] columns) =>
        new(
            title,
            [.. columns.Select(column => column.Header)],
            [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToImmutableArray())]);

    /// <summary>Labelled values. One that is null is left out.</summary>
    public static Table OfFacts(string title, params IEnumerable<(string Label, string? Value)> facts) =>
        new(title, [], [.. facts.Where(fact => fact.Value is not null).Select(fact => ImmutableArray.Create(fact.Label, fact.Value!))]);

    /// <summary>For each column, whether it holds figures, which line up on the right. The first holds labels.</summary>
    public bool[] FigureColumns() =>
    [
        .. Enumerable.Range(0, Rows[0].Length).Select(column =>
            column > 0 && Rows.All(row => row[column].TrimStart('-', '+', '<', '>', ' ') is "" or Figures.None or [>= '0' and <= '9', ..])),
    ];
}
