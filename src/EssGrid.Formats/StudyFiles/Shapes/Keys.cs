using System.Text.Json.Nodes;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>The keys of one mapping. Asking for a key declares it, and gives its value.</summary>
/// <param name="mapping">Null while the keys are only being listed; every value is then a default.</param>
internal sealed class Keys(StudyKey? mapping)
{
    private readonly HashSet<string> _displaced = [];

    public List<DeclaredKey> Declared { get; } = [];

    public List<string[]> Alternatives { get; } = [];

    public T Required<T>(string name, Shape<T> shape, string description)
    {
        Declared.Add(new(name, description, IsRequired: true, shape.Schema));
        if (mapping?[name] is not { } key)
        {
            return default!;
        }

        if (key.Node is null)
        {
            key.Refuse($"Add it, as {shape.Expected}. {description}");
            return default!;
        }

        return shape.Read(key);
    }

    public T Optional<T>(string name, Shape<T> shape, T fallback, string description)
    {
        Declared.Add(
            new(name, description, IsRequired: false, () => WithDefault(shape.Schema(), fallback is null ? null : shape.Write(fallback))));
        return Given(name) is { } key ? shape.Read(key) : fallback;
    }

    /// <summary>A key whose value is null where the study leaves it out.</summary>
    public T? Optional<T>(string name, Shape<T> shape, string description)
        where T : class => Optional(name, shape, null!, description);

    /// <summary>A mapping that may be left out or empty, because each of its keys has a default.</summary>
    public T Section<T>(string name, Shape<T> shape, string description)
    {
        Declared.Add(new(name, description, IsRequired: false, shape.Schema));
        return mapping?[name] is not { } key ? default! : shape.Read(key.IsGiven ? key : key with { Node = new MappingNode(key.Place, []) });
    }

    /// <summary>Demands exactly one of some optional keys, which are declared after this. One from <c>--set</c> displaces the file's.</summary>
    public void OneOf(params string[] names)
    {
        Alternatives.Add(names);
        if (mapping is null)
        {
            return;
        }

        var given = names.Where(name => Given(name) is not null).ToList();
        var overridden = given.Where(name => mapping[name].Node!.IsOverride).ToList();
        if (overridden.Count == 1)
        {
            _displaced.UnionWith(given.Except(overridden));
        }
        else if (given.Count != 1)
        {
            mapping.Fault(
                given.Count == 0 ? $"needs one of the keys {Wording.Or(names)}. Add it." : $"has {string.Join(" and ", given)}. Keep one.");
        }
    }

    /// <summary>A key written as <c>null</c> is left out. One with nothing after its colon is an oversight, which its shape reports.</summary>
    public StudyKey? Given(string name) =>
        mapping?[name] is { } key && (key.IsGiven || key.Node is ScalarNode { IsBlank: true }) && !_displaced.Contains(name) ? key : null;

    private static JsonObject WithDefault(JsonObject schema, JsonNode? value)
    {
        if (value is not null)
        {
            schema["default"] = value;
        }

        return schema;
    }
}

internal static class ValueKeys
{
    /// <summary>A key whose value is null where the study leaves it out.</summary>
    public static T? Optional<T>(this Keys keys, string name, Shape<T> shape, string description)
        where T : struct => keys.Optional(name, shape.Select(value => (T?)value), null, description);
}

internal sealed record DeclaredKey(string Name, string Description, bool IsRequired, Func<JsonObject> Schema);
