using System.Text.Json.Nodes;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

internal sealed class ListShape<T>(Shape<T> item, int min, int max) : Shape<ImmutableArray<T>>
{
    public override string Expected => $"a list in [brackets], each item {item.Expected}";

    public override int Fit(Node node) => node is ListNode list ? 1 + list.Items.Take(1).Sum(item.Fit) : 0;

    public override ImmutableArray<T> Read(StudyKey key)
    {
        if (key.Node is not ListNode { Items.Length: var count })
        {
            Refuse(key);
            return [];
        }

        if (count < min || count > max)
        {
            key.Fault($"is a list of {count}. Give {(min == max ? min : count < min ? $"at least {min}" : $"at most {max}")}.");
            return [];
        }

        var faultsBefore = key.Diagnostics.Faults.Count;
        var items = ImmutableArray.CreateBuilder<T>(count);
        while (items.Count < count)
        {
            if (key.Diagnostics.Faults.Count - faultsBefore >= StudyReader.MostFaultsOfOneKey)
            {
                key.Fault($"has so many faults that its last {count - items.Count} items were not checked.");
                return [];
            }

            items.Add(item.Read(key[items.Count]));
        }

        return items.MoveToImmutable();
    }

    public override JsonObject Schema()
    {
        var schema = new JsonObject { ["type"] = "array", ["items"] = item.Schema(), ["minItems"] = min };
        if (max < YamlTree.MaxValues)
        {
            schema["maxItems"] = max;
        }

        return schema;
    }
}

/// <summary>A mapping whose keys the user chooses.</summary>
internal sealed class NamedShape<T>(Shape<T> value, Func<string, Shape<T>?>? instead) : Shape<ImmutableArray<KeyValuePair<string, T>>>
{
    public override string Expected => $"a mapping of one or more names, each to {value.Expected}";

    public override int Fit(Node node) => node is MappingNode ? 2 : 0;

    public override ImmutableArray<KeyValuePair<string, T>> Read(StudyKey key)
    {
        if (key.Node is not MappingNode { Entries: [_, ..] entries })
        {
            Refuse(key);
            return [];
        }

        return [.. entries.Select(entry => KeyValuePair.Create(entry.Key, (instead?.Invoke(entry.Key) ?? value).Read(key[entry])))];
    }

    public override JsonObject Schema() => new() { ["type"] = "object", ["additionalProperties"] = value.Schema(), ["minProperties"] = 1 };
}

internal sealed class EitherShape<T>(Shape<T>[] alternatives) : Shape<T>
{
    public override string Expected => string.Join("; or ", alternatives.Select(shape => shape.Expected));

    public override int Fit(Node node) => alternatives.Max(shape => shape.Fit(node));

    public override T Read(StudyKey key) =>
        key.Node is { } node && Fit(node) > 0 ? alternatives.MaxBy(shape => shape.Fit(node))!.Read(key) : Refuse(key);

    public override JsonObject Schema() => new() { ["anyOf"] = new JsonArray([.. alternatives.Select(shape => shape.Schema())]) };
}

/// <summary>A shape, and a step that runs only on a value with no fault.</summary>
internal sealed class ThenShape<T, TNext>(Shape<T> first, Func<T, StudyKey, TNext> step) : Shape<TNext>
{
    public override string Expected => first.Expected;

    public override int Fit(Node node) => first.Fit(node);

    public override TNext Read(StudyKey key)
    {
        var faults = key.Diagnostics.Faults.Count;
        var value = first.Read(key);
        if (key.Diagnostics.Faults.Count > faults)
        {
            return default!;
        }

        try
        {
            var next = step(value, key);
            return key.Diagnostics.Faults.Count > faults ? default! : next;
        }
        catch (BadInputException error)
        {
            key.Diagnostics.Add(error);
            return default!;
        }
    }

    public override JsonObject Schema() => first.Schema();

    public override JsonNode? Write(TNext value) => value is T same ? first.Write(same) : null;
}
