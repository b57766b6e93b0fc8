using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Plant;

public sealed class PlantKind : IStudyKind, ICheckedKind
{
    public string Name => "plant";

    public static JsonElement Pack(PlantProblem problem) => JsonSerializer.SerializeToElement(problem, PlantJson.Default.PlantProblem);

    public static PlantProblem Unpack(JsonElement problem) =>
        problem.Deserialize(PlantJson.Default.PlantProblem) ?? throw new JsonException("The plant problem is empty.");

    public IStudy Open(JsonElement problem) => new PlantStudy(Unpack(problem));

    void ICheckedKind.Check(StudyPackage package, Field at) =>
        PlantCheck.Check(JsonForm.Read(package.Problem, PlantJson.Default.PlantProblem, at), at);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(PlantProblem))]
internal sealed partial class PlantJson : JsonSerializerContext;
