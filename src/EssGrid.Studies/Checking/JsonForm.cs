using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace EssGrid.Studies.Checking;

/// <summary>
/// Reads JSON that has the form of a record, and says where other JSON has not. The serialiser alone would put null or 0 in place of
/// what is missing, and take any number for a member of an enum.
/// </summary>
internal static class JsonForm
{
    private const int MostBytesShown = 60;

    public static T Read<T>(JsonElement json, JsonTypeInfo<T> type, Field at)
    {
        Check(json, type, at);
        try
        {
            return json.Deserialize(type)!;
        }
        catch (JsonException exception)
        {
            at.Refuse($"cannot be read. {exception.Message}");
            throw;
        }
    }

    private static void Check(JsonElement json, JsonTypeInfo type, Field at)
    {
        if (Nullable.GetUnderlyingType(type.Type) is { } underlying)
        {
            type = type.Options.GetTypeInfo(underlying);
        }

        if (Lacking(json, type) is { } expected)
        {
            at.Refuse($"is {Shown(json)}. It must be {expected}.");
        }

        if (type.Kind == JsonTypeInfoKind.Object)
        {
            CheckMembers(json, type, at);
        }
        else if (type.Kind == JsonTypeInfoKind.Enumerable)
        {
            var (ofItems, index) = (type.Options.GetTypeInfo(type.ElementType!), 0);
            foreach (var item in json.EnumerateArray())
            {
                Check(item, ofItems, at[index++]);
            }
        }
        else if (type.Kind == JsonTypeInfoKind.Dictionary)
        {
            foreach (var entry in json.EnumerateObject())
            {
                Check(entry.Value, type.Options.GetTypeInfo(type.ElementType!), at[entry.Name]);
            }
        }
    }

    private static void CheckMembers(JsonElement json, JsonTypeInfo type, Field at)
    {
        foreach (var member in type.Properties.Where(member => member.Set is not null || member.AssociatedParameter is not null))
        {
            if (!json.TryGetProperty(member.Name, out var value))
            {
                if (!MayBeLeftOut(member))
                {
                    at[member.Name].Refuse($"is missing. Every package has it.");
                }
            }
            else if (value.ValueKind != JsonValueKind.Null || !member.IsGetNullable)
            {
                Check(value, type.Options.GetTypeInfo(member.PropertyType), at[member.Name]);
            }
        }
    }

    /// <summary>A number, flag or choice that is no parameter of its record may be newer than the package, and is then 0.</summary>
    private static bool MayBeLeftOut(JsonPropertyInfo member) =>
        member.IsGetNullable
        || (member.AssociatedParameter is null or { IsMemberInitializer: true }
            && (member.PropertyType.IsPrimitive || member.PropertyType.IsEnum));

    /// <summary>What the value would have to be; null if it is that.</summary>
    private static string? Lacking(JsonElement json, JsonTypeInfo form)
    {
        var type = form.Type;
        var (isNumber, isText) = (json.ValueKind == JsonValueKind.Number, json.ValueKind == JsonValueKind.String);
        return form.Kind switch
        {
            JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => json.ValueKind == JsonValueKind.Object ? null : "an object",
            JsonTypeInfoKind.Enumerable => json.ValueKind == JsonValueKind.Array ? null : "a list",
            _ when type == typeof(double) => isNumber && json.TryGetDouble(out var number) && double.IsFinite(number)
                ? null
                : "a finite number",
            _ when type == typeof(int) => isNumber && json.TryGetInt32(out _) ? null : "a whole number of 32 bits",
            _ when type == typeof(long) => isNumber && json.TryGetInt64(out _) ? null : "a whole number of 64 bits",
            _ when type == typeof(bool) => json.ValueKind is JsonValueKind.True or JsonValueKind.False ? null : "true or false",
            _ when type == typeof(DateOnly) => isText && DateOnly.TryParseExact(json.GetString(), "O", out _)
                ? null
                : "a date such as 2020-07-05",
            _ when type.IsEnum => isText && Enum.GetNames(type).Contains(json.GetString(), StringComparer.OrdinalIgnoreCase)
                ? null
                : $"one of {string.Join(", ", Enum.GetNames(type))}",
            _ => isText ? null : "text",
        };
    }

    private static string Shown(JsonElement json)
    {
        var raw = JsonMarshal.GetRawUtf8Value(json);
        return raw.Length <= MostBytesShown ? Encoding.UTF8.GetString(raw) : $"{Encoding.UTF8.GetString(raw[..MostBytesShown])}...";
    }
}
