using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Silo.Http;

/// <summary>What the HTTP API reads and writes.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    Converters = [typeof(LowerCaseNames<JobState>), typeof(LowerCaseNames<ResultStatus>)])]
[JsonSerializable(typeof(JobStatus[]))]
[JsonSerializable(typeof(JobEvent[]))]
[JsonSerializable(typeof(SiloLoad[]))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class ApiJson : JsonSerializerContext;

internal sealed class LowerCaseNames<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower)
    where T : struct, Enum;
