using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Checking;

namespace EssGrid.Studies.Grid;

public sealed class GridKind : IStudyKind, ICheckedKind
{
    public string Name => "grid";

    public static JsonElement Pack(GridProblem problem) => JsonSerializer.SerializeToElement(problem, GridJson.Default.GridProblem);

    public static GridProblem Unpack(JsonElement problem) =>
        problem.Deserialize(GridJson.Default.GridProblem) ?? throw new JsonException("The grid problem is empty.");

    public IStudy Open(JsonElement problem) => new GridStudy(Unpack(problem));

    IStudy ICheckedKind.Open(StudyPackage package) => new GridStudy(WithPathsOf(package, Unpack(package.Problem)));

    void ICheckedKind.Check(StudyPackage package, Field at) =>
        GridCheck.Check(WithPathsOf(package, JsonForm.Read(package.Problem, GridJson.Default.GridProblem, at)), at);

    private static GridProblem WithPathsOf(StudyPackage package, GridProblem problem) =>
        package.StoredPaths is null ? problem : problem with { Scenarios = problem.Scenarios with { Stored = package.StoredPaths } };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(GridProblem))]
[JsonSerializable(typeof(ArtaModel))]
internal sealed partial class GridJson : JsonSerializerContext;
