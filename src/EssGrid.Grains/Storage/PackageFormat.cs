using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using EssGrid.Contracts.Jobs;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Storage;

/// <summary>A study package as JSON: what is uploaded, and what is stored as a job's input.</summary>
public static class PackageFormat
{
    private const int Version = 1;

    /// <summary>A run finds its checkpoints by the hash of its problem, which must therefore stay what the first release made it.</summary>
    private const string HashedToolVersion = "0.1.0";

    private static readonly Version ToolVersion = new(typeof(PackageFormat).Assembly.GetName().Version!.ToString(3));

    /// <summary>Writes a package without its time limit, which belongs to one run and not to the study.</summary>
    public static ReadOnlyMemory<byte> Write(StudyPackage package) => Write(package, withHeader: true);

    /// <summary>A hash of all that decides what a search computes. Names, warnings and the time limit are not part of it.</summary>
    public static string HashProblem(StudyPackage package) => BlobNames.Hash(Write(package, withHeader: false).Span);

    public static StudyPackage Read(ReadOnlyMemory<byte> json)
    {
        try
        {
            var root = JsonElement.Parse(json.Span, new() { AllowDuplicateProperties = false });
            var version = Member(root, "version", JsonValueKind.Number).GetInt32();
            new Field("version").Holds(version, WholeRange.Some);
            StoredFormat.RefuseNewer("The study package", version, Version);

            // A newer problem may hold keys that this version would pass over in silence.
            var writtenBy = new Version(Member(root, "tool_version", JsonValueKind.String).GetString()!);
            return writtenBy > ToolVersion
                ? throw new JobException(
                    JobFault.Failed,
                    $"The study was packed by EssGrid {writtenBy}, and this is {ToolVersion}. Upgrade the silos, or use their version.")
                : new(JsonForm.Read(Member(root, "header"), StoredJson.Default.StudyHeader, new("header")), Member(root, "problem"));
        }
        catch (Exception exception) when (exception is not (JobException or OutOfMemoryException))
        {
            throw NotAPackage(exception.Message);
        }
    }

    internal static JobException NotAPackage(string reason) =>
        new(JobFault.BadInput, $"This is not a study package as 'essgrid submit' writes it. {reason}");

    private static JsonElement Member(JsonElement root, string key, JsonValueKind? kind = null) =>
        !root.TryGetProperty(key, out var value) ? throw NotAPackage($"It has no {key}.")
        : kind is null || value.ValueKind == kind ? value
        : throw NotAPackage($"Its {key} is of the type {value.ValueKind}, and must be a {kind}.");

    private static ReadOnlyMemory<byte> Write(StudyPackage package, bool withHeader)
    {
        var problem = JsonMarshal.GetRawUtf8Value(package.Problem);
        var buffer = new ArrayBufferWriter<byte>(problem.Length + 16_384);
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", Version);
            writer.WriteString("tool_version", withHeader ? ToolVersion.ToString() : HashedToolVersion);
            if (withHeader)
            {
                writer.WritePropertyName("header");
                JsonSerializer.Serialize(writer, package.Header, StoredJson.Default.StudyHeader);
            }
            else
            {
                writer.WriteString("kind", package.Header.Kind);
            }

            writer.WritePropertyName("problem");
            writer.WriteRawValue(problem, skipInputValidation: true);
            writer.WriteEndObject();
        }

        return buffer.WrittenMemory;
    }
}
