using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid;

public sealed class GridKind : IStudyKind
{
    public string Name => "grid";

    public static JsonElement Pack(GridProblem problem) => JsonSerializer.SerializeToElement(problem, GridJson.Default.GridProblem);

    public static GridProblem Unpack(JsonElement problem) =>
        problem.Deserialize(GridJson.Default.GridProblem) ?? throw new JsonException("The grid problem is empty.");

    public IStudy Open(JsonElement problem) => new GridStudy(Unpack(problem));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(GridProblem))]
[JsonSerializable(typeof(ArtaModel))]
internal sealed partial class GridJson : JsonSerializerContext;
