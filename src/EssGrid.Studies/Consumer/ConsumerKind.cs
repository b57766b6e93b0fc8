using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

public sealed class ConsumerKind : IStudyKind, ICheckedKind
{
    public string Name => "consumer";

    public static JsonElement Pack(ConsumerProblem problem) =>
        JsonSerializer.SerializeToElement(problem, ConsumerJson.Default.ConsumerProblem);

    public static ConsumerProblem Unpack(JsonElement problem) =>
        problem.Deserialize(ConsumerJson.Default.ConsumerProblem) ?? throw new JsonException("The consumer problem is empty.");

    public IStudy Open(JsonElement problem) => new ConsumerStudy(Unpack(problem));

    void ICheckedKind.Check(StudyPackage package, Field at) =>
        ConsumerCheck.Check(JsonForm.Read(package.Problem, ConsumerJson.Default.ConsumerProblem, at), at);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(ConsumerProblem))]
internal sealed partial class ConsumerJson : JsonSerializerContext;
