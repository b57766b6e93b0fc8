using System.Text.Json.Nodes;

namespace EssGrid.Manual.Tests;

/// <summary>The published schema of each kind. Another test keeps those equal to what the readers declare.</summary>
internal static class Schemas
{
    public static ImmutableArray<string> Kinds { get; } =
        [.. Directory.GetDirectories(Repository.File("examples")).Select(folder => Path.GetFileName(folder)).Order(StringComparer.Ordinal)];

    /// <summary>Every key at every depth, by a path such as <c>storage.technologies.name</c>, which passes over lists.</summary>
    public static IEnumerable<(string Path, JsonNode Schema)> Keys(string kind) =>
        Keys(JsonNode.Parse(File.ReadAllText(Repository.File($"examples/{kind}/study.schema.json"))), "");

    public static string Name(string path) => path[(path.LastIndexOf('.') + 1)..];

    private static IEnumerable<(string Path, JsonNode Schema)> Keys(JsonNode? node, string prefix)
    {
        if (node is not JsonObject schema)
        {
            return [];
        }

        JsonNode?[] forms = [.. schema["anyOf"]?.AsArray() ?? [], schema["items"], schema["additionalProperties"]];
        return (schema["properties"]?.AsObject() ?? [])
            .SelectMany(key => Keys(key.Value, $"{prefix}{key.Key}.").Prepend((prefix + key.Key, key.Value!)))
            .Concat(forms.SelectMany(form => Keys(form, prefix)));
    }
}
