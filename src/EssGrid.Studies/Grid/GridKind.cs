using System.Text.Json;
using System.Text.Json.Serialization;

namespace EssGrid.Studies.Grid;

public sealed class GridKind
{
    public static JsonElement Pack(GridProblem problem) => JsonSerializer.SerializeToElement(problem, GridJson.Default.GridProblem);

    public static GridProblem Unpack(JsonElement problem) =>
        problem.Deserialize(GridJson.Default.GridProblem) ?? throw new JsonException("The grid problem is empty.");
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(GridProblem))]
internal sealed partial class GridJson : JsonSerializerContext;
