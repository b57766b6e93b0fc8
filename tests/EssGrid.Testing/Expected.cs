using System.Globalization;
using System.Text.Json;
using Xunit;

namespace EssGrid.Testing;

/// <summary>
/// The checks of a reference case. Its file (such as <c>grid-ieee14/expected.json</c> or <c>networks.json</c>, under
/// <c>../shared/cases</c>) lists, for each input, a key or a table's cell, its value and how far off it may be.
/// </summary>
public static class Expected
{
    /// <summary>The inputs that a file has checks for; none where <c>../shared</c> is absent.</summary>
    public static IEnumerable<string> Inputs(string file) =>
        Repository.HasShared ? Read(file).EnumerateObject().Select(entry => entry.Name) : [];

    /// <summary>Asserts an input's checks against the <c>result.json</c> and the tables in a folder.</summary>
    public static void HoldIn(string file, string input, string folder) =>
        Hold(file, input, JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "result.json"))), folder);

    /// <summary>Asserts an input's checks, and reports all that fail.</summary>
    /// <param name="folder">Where the tables are, if any check names one.</param>
    /// <param name="onlyKeys">Chooses among the checks, by their key.</param>
    public static void Hold(string file, string input, JsonElement result, string? folder = null, Func<string, bool>? onlyKeys = null)
    {
        List<string> failures = [];
        foreach (var check in Read(file).GetProperty(input).EnumerateArray())
        {
            var key = check.GetProperty("key").GetString()!;
            if (onlyKeys?.Invoke(key) == false)
            {
                continue;
            }

            var found = check.TryGetProperty("table", out var table)
                ? Cell(Path.Combine(folder!, table.GetString()!), check.GetProperty("where"), key)
                : Value(result, key);
            if (!(Math.Abs((found ?? double.NaN) - check.GetProperty("value").GetDouble()) <= check.GetProperty("within").GetDouble()))
            {
                failures.Add($"{check.GetRawText()}: found {found?.ToString(CultureInfo.InvariantCulture) ?? "nothing"}");
            }
        }

        Assert.True(failures.Count == 0, $"{input}:\n{string.Join('\n', failures)}");
    }

    private static JsonElement Read(string file) => JsonElement.Parse(File.ReadAllText(Repository.Shared(Path.Combine("cases", file))));

    private static double? Value(JsonElement element, string dottedKey)
    {
        foreach (var part in dottedKey.Split('.'))
        {
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(part, out element))
            {
                return null;
            }
        }

        return element.ValueKind == JsonValueKind.Number ? element.GetDouble() : null;
    }

    /// <summary>A column's number in the one row that <paramref name="where"/> selects.</summary>
    private static double? Cell(string table, JsonElement where, string column)
    {
        var rows = File.ReadAllLines(table).Select(line => line.Split(',')).ToList();
        double? Number(string[] row, string name) =>
            double.TryParse(row.ElementAtOrDefault(Array.IndexOf(rows[0], name)), CultureInfo.InvariantCulture, out var value) ? value : null;

        var selected = rows.Skip(1).Where(row => where.EnumerateObject().All(cell => Number(row, cell.Name) == cell.Value.GetDouble()));
        return selected.ToList() is [var only] ? Number(only, column) : null;
    }
}
