using System.Text.Json;

namespace EssGrid.Grains.Intake;

/// <summary>Where a reader of JSON stands, as in <c>problem.farms[3].bus</c>.</summary>
internal sealed class JsonTrail
{
    private readonly List<string?> _keys = [];

    /// <summary>For each open list, how many items it has begun; null for an object.</summary>
    private readonly List<int?> _items = [];

    /// <summary>For each open object, its latest key; null for a list.</summary>
    public IReadOnlyList<string?> Keys => _keys;

    /// <summary>The place of the value that is about to be read.</summary>
    public string Next => _items is [.., > 0 and var items] ? $"{Text(_keys.Count - 1)}[{items}]" : ToString();

    public void Follow(ref Utf8JsonReader reader)
    {
        var token = reader.TokenType;
        if (token == JsonTokenType.PropertyName)
        {
            _keys[^1] = reader.GetString();
            return;
        }

        if (token is JsonTokenType.EndObject or JsonTokenType.EndArray)
        {
            _keys.RemoveAt(_keys.Count - 1);
            _items.RemoveAt(_items.Count - 1);
            return;
        }

        if (_items.Count > 0)
        {
            _items[^1]++;
        }

        if (token is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            _keys.Add(null);
            _items.Add(token == JsonTokenType.StartArray ? 0 : null);
        }
    }

    public override string ToString() => Text(_keys.Count);

    private string Text(int depth)
    {
        var steps = _keys.Zip(_items, (key, items) => key is not null ? $".{key}" : items > 0 ? $"[{items - 1}]" : "");
        return string.Concat(steps.Take(depth)) is ['.', .. var place] ? place : "its start";
    }
}
