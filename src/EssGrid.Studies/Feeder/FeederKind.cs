using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Feeder;

public sealed class FeederKind : IStudyKind, ICheckedKind
{
    public const string Word = "feeder";

    public string Name => Word;

    public static JsonElement Pack(FeederProblem problem) => JsonSerializer.SerializeToElement(problem, FeederJson.Default.FeederProblem);

    public static FeederProblem Unpack(JsonElement problem) =>
        problem.Deserialize(FeederJson.Default.FeederProblem) ?? throw new JsonException("The feeder problem is empty.");

    public IStudy Open(JsonElement problem) => new FeederStudy(Unpack(problem));

    void ICheckedKind.Check(StudyPackage package, Field at) =>
        FeederCheck.Check(JsonForm.Read(package.Problem, FeederJson.Default.FeederProblem, at), at);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(FeederProblem))]
internal sealed partial class FeederJson : JsonSerializerContext;
