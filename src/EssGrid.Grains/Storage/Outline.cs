using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Paths;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Storage;

/// <summary>A package without the values of its given paths, which lie in blocks beside it.</summary>
/// <param name="Upload">Names the folder of the blocks.</param>
/// <param name="Lowest">For each place in a path, the least value that any path has there.</param>
/// <param name="Json">The package, with an empty list for each path's values.</param>
internal sealed record Outline(string Upload, double[] Lowest, double[] Highest, ReadOnlyMemory<byte> Json)
{
    private static readonly StoredFormat Format = new("ESSO", 1, "The outline of a study");

    /// <returns>Null where the outline is missing or damaged.</returns>
    public static Outline? Read(ReadOnlyMemory<byte>? blob) => blob is not { } bytes ? null : Format.Read(bytes, reader =>
    {
        var upload = reader.ReadString();
        var extremes = StoredFormat.ReadRows(reader);
        return new Outline(upload, extremes[0], extremes[1], reader.ReadBytes(reader.Read7BitEncodedInt()));
    });

    public static async Task<StudyPackage> OpenAsync(IBlobStore blobs, JobInput input) =>
        Read(await blobs.ReadAsync(BlobNames.Outline(input), CancellationToken.None))?.Open(blobs, input.JobId)
        ?? throw new JobException(JobFault.Failed, "The job's input is missing from the blob store, or damaged. Submit it again.");

    public StudyPackage Open(IBlobStore blobs, string jobId) =>
        PackageFormat.Read(Json) with { StoredPaths = new(new GivenPaths(blobs, BlobNames.GivenPaths(jobId, Upload)), Lowest, Highest) };

    public ReadOnlyMemory<byte> Write() => Format.Write(writer =>
    {
        writer.Write(Upload);
        StoredFormat.WriteRows(writer, [Lowest, Highest]);
        writer.Write7BitEncodedInt(Json.Length);
        writer.Write(Json.Span);
    });
}
