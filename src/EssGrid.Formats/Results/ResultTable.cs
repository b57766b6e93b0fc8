using System.Text.Json.Nodes;

namespace EssGrid.Formats.Results;

/// <summary>Rows under snake_case headers. A cell is a string, a number, a boolean, an enum, a date, or null for no value.</summary>
/// <param name="Name">The file's name without <c>.csv</c>.</param>
internal sealed record ResultTable(string Name, ImmutableArray<string> Headers, IEnumerable<object?[]> Rows)
{
    public static ResultTable Of<TRow>(string name, IEnumerable<TRow> rows, params (string Header, Func<TRow, object?> Cell)[] columns) =>
        new(name, [.. columns.Select(column => column.Header)], rows.Select(row => Array.ConvertAll(columns, column => column.Cell(row))));

    /// <summary>The same rows as a list of objects, for a table that is also a key of <c>result.json</c>.</summary>
    public JsonArray ToJson() =>
        ResultJson.List(Rows, row => new JsonObject(Headers.Zip(row, (header, cell) => KeyValuePair.Create(header, ResultJson.Cell(cell)))));
}
