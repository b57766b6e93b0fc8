using System.Text.Json;
using System.Text.Json.Nodes;
using Orleans.Storage;

namespace EssGrid.Grains.Storage;

/// <summary>Stores a grain's state as JSON with a version, and with no type names that would tie it to this code.</summary>
public sealed class GrainStateFormat : IGrainStorageSerializer
{
    private const int Version = 1;

    public BinaryData Serialize<T>(T? input) =>
        new(new JsonObject { ["version"] = Version, ["state"] = JsonSerializer.SerializeToNode(input, typeof(T), StoredJson.Default) }
            .ToJsonString());

    public T Deserialize<T>(BinaryData input)
    {
        var root = JsonElement.Parse(input.ToMemory().Span);
        StoredFormat.RefuseNewer("The stored state of the jobs", root.GetProperty("version").GetInt32(), Version);
        return (T)root.GetProperty("state").Deserialize(typeof(T), StoredJson.Default)!;
    }
}
