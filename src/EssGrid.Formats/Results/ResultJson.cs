using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace EssGrid.Formats.Results;

/// <summary>Builds and writes the JSON of a result.</summary>
internal static class ResultJson
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> item) => [.. items.Select(item)];

    /// <summary>An enum's value in snake_case.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>One cell of a <see cref="ResultTable"/>.</summary>
    public static JsonNode? Cell(object? cell) => cell switch
    {
        null => null,
        string text => text,
        double number => number,
        int number => number,
        long number => number,
        bool flag => flag,
        _ => Text(cell),
    };

    /// <summary>A cell that JSON has no type for.</summary>
    public static string Text(object cell) => cell switch
    {
        Enum value => Name(value),
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString("HH:mm", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        _ => throw new NotSupportedException($"A result table cannot hold a {cell.GetType().Name}."),
    };

    /// <summary>One object with the keys of all the parts, in their order.</summary>
    public static byte[] Write(params JsonObject[] parts)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            WriteObject(json, parts.SelectMany(part => part).ToDictionary());
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static void WriteObject(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, JsonNode?>> keys)
    {
        json.WriteStartObject();
        foreach (var (key, value) in keys)
        {
            json.WritePropertyName(key);
            WriteValue(json, value);
        }

        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject keys:
                WriteObject(json, keys);
                break;
            case JsonArray items:
                json.WriteStartArray();
                foreach (var item in items)
                {
                    WriteValue(json, item);
                }

                json.WriteEndArray();
                break;
            case null:
            case JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number):
                json.WriteNullValue();
                break;
            case JsonValue value when value.TryGetValue(out double number) && number == 0:
                // Solvers give -0, which some readers print with its sign.
                json.WriteNumberValue(0);
                break;
            default:
                node.WriteTo(json);
                break;
        }
    }
}
