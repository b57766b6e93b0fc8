using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Silo.Http;

/// <summary>A job's status as the HTTP API and <c>--json</c> write it.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    Converters = [typeof(LowerCaseNames<JobState>), typeof(LowerCaseNames<ResultStatus>)])]
[JsonSerializable(typeof(JobStatus[]))]
[JsonSerializable(typeof(Problem))]
public sealed partial class JobJson : JsonSerializerContext;

internal sealed class LowerCaseNames<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower)
    where T : struct, Enum;
