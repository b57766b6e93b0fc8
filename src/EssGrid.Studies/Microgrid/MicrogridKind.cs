using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Microgrid;

public sealed class MicrogridKind : IStudyKind, ICheckedKind
{
    public string Name => "microgrid";

    public static JsonElement Pack(MicrogridProblem problem) =>
        JsonSerializer.SerializeToElement(problem, MicrogridJson.Default.MicrogridProblem);

    public static MicrogridProblem Unpack(JsonElement problem) =>
        problem.Deserialize(MicrogridJson.Default.MicrogridProblem) ?? throw new JsonException("The microgrid problem is empty.");

    public IStudy Open(JsonElement problem) => new MicrogridStudy(Unpack(problem));

    void ICheckedKind.Check(StudyPackage package, Field at) =>
        MicrogridCheck.Check(JsonForm.Read(package.Problem, MicrogridJson.Default.MicrogridProblem, at), at);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(MicrogridProblem))]
internal sealed partial class MicrogridJson : JsonSerializerContext;
