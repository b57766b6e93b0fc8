using System.Text.Json.Serialization;
using EssGrid.Grains.Jobs;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Storage;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StudyHeader))]
[JsonSerializable(typeof(StoredJob))]
[JsonSerializable(typeof(StoredQueue))]
internal sealed partial class StoredJson : JsonSerializerContext;
