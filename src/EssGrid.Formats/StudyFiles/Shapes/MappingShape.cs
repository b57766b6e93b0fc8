using System.Text.Json.Nodes;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>A mapping with fixed keys, any other being a fault.</summary>
internal sealed class MappingShape<T>(Func<Keys, T> declare) : Shape<T>
{
    public override string Expected => $"a mapping with the keys {string.Join(", ", Names)}";

    private Keys Listing
    {
        get
        {
            if (field is null)
            {
                var keys = new Keys(null);
                declare(keys);
                field = keys;
            }

            return field;
        }
    }

    private IEnumerable<string> Names => Listing.Declared.Select(key => key.Name);

    public override int Fit(Node node) => node is MappingNode mapping ? 1 + (2 * Names.Count(name => mapping.Find(name) is not null)) : 0;

    public override T Read(StudyKey key)
    {
        if (key.Node is not MappingNode mapping)
        {
            return Refuse(key, "Indent them below it, each as 'key: value' with a space after the colon.");
        }

        var unknown = mapping.Entries.Where(entry => !Names.Contains(entry.Key)).ToList();
        foreach (var entry in unknown.Take(StudyReader.MostFaultsOfOneKey))
        {
            key.Diagnostics.Fault(entry.Place, $"Unknown key '{key[entry].Path}'. {Advice(entry.Key)}");
        }

        if (unknown.Count > StudyReader.MostFaultsOfOneKey)
        {
            key.Fault($"has {unknown.Count - StudyReader.MostFaultsOfOneKey} more unknown keys.");
        }

        var keys = new Keys(key);
        var value = declare(keys);
        return keys.Declared.Count == Listing.Declared.Count
            ? value
            : throw new InvalidOperationException($"The keys of {key.Subject} must be declared unconditionally.");
    }

    public override JsonObject Schema()
    {
        var properties = new JsonObject();
        foreach (var key in Listing.Declared)
        {
            var property = key.Schema();
            property.Insert(0, "description", key.Description);
            properties.Add(key.Name, property);
        }

        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false };
        if (Listing.Declared.Where(key => key.IsRequired).Select(key => (JsonNode)key.Name).ToArray() is [_, ..] required)
        {
            schema["required"] = new JsonArray(required);
        }

        if (Listing.Alternatives.Count > 0)
        {
            schema["allOf"] = new JsonArray([.. Listing.Alternatives.Select(ExactlyOne)]);
        }

        schema["properties"] = properties;
        return schema;
    }

    private static JsonObject ExactlyOne(string[] names) =>
        new() { ["oneOf"] = new JsonArray([.. names.Select(name => new JsonObject { ["required"] = new JsonArray(name) })]) };

    private string Advice(string unknown)
    {
        if (unknown.Contains(':'))
        {
            return "Put a space after the colon.";
        }

        if (Wording.Nearest(unknown, Names) is { } nearest)
        {
            return $"Did you mean '{nearest}'?";
        }

        var section = Listing.Declared.FirstOrDefault(key => key.Schema()["properties"]?[unknown] is not null);
        return section is not null
            ? $"It belongs under '{section.Name}': indent it there."
            : $"The keys here are {string.Join(", ", Names.Where(name => name[0] != '$'))}.";
    }
}
