using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Intake;

/// <summary>Checks a package and stores it as a job's input: as it is, or as an <see cref="Outline"/> and blocks of given paths.</summary>
internal sealed class PackageIntake(IBlobStore blobs)
{
    /// <summary>A package that is refused, or cut short, leaves no blob.</summary>
    public Task<(JobInput Input, StudyPackage Package)> StoreAsync(string id, Stream upload, CancellationToken cancellation) =>
        TakeAsync(id, upload, isStoredWhole: false, cancellation);

    /// <summary>Checks a package that a client has stored itself. One that holds given paths gives way to its outline.</summary>
    public async Task<StudyPackage> AdoptAsync(JobInput input, ReadOnlyMemory<byte> whole)
    {
        if (BlobNames.Hash(whole.Span) is var hash && hash != input.Sha256)
        {
            throw new JobException(JobFault.BadInput, $"The stored package has the hash {hash}, and not {input.Sha256}. Submit it again.");
        }

        await using var upload = new BinaryData(whole).ToStream();
        var (_, package) = await TakeAsync(input.JobId, upload, isStoredWhole: true, CancellationToken.None);
        if (package.StoredPaths is not null)
        {
            await blobs.DeleteAsync(BlobNames.Input(input), CancellationToken.None);
        }

        return package;
    }

    /// <summary>The hashes of the inputs that are stored under a job's id.</summary>
    public async Task<HashSet<string>> ListAsync(string id, CancellationToken cancellation) =>
        [.. (await blobs.ListAsync(BlobNames.Inputs(id), cancellation)).Select(name => Path.GetFileNameWithoutExtension(name))];

    /// <summary>Removes an input, in whichever form it is stored.</summary>
    public async Task DiscardAsync(JobInput input)
    {
        if (Outline.Read(await blobs.ReadAsync(BlobNames.Outline(input), CancellationToken.None)) is { } outline)
        {
            await blobs.DeleteFolderAsync(BlobNames.GivenPaths(input.JobId, outline.Upload), CancellationToken.None);
        }

        await blobs.DeleteAsync(BlobNames.Outline(input), CancellationToken.None);
        await blobs.DeleteAsync(BlobNames.Input(input), CancellationToken.None);
    }

    private async Task<(JobInput Input, StudyPackage Package)> TakeAsync(
        string id, Stream upload, bool isStoredWhole, CancellationToken cancellation)
    {
        var paths = new GivenPathWriter(blobs, id);
        try
        {
            var (sha256, json) = await new PackageReader(paths).ReadAsync(upload, cancellation);
            var input = new JobInput(id, sha256);
            var outline = await paths.FinishAsync(json, cancellation);
            var package = outline?.Open(blobs, id) ?? PackageFormat.Read(json);
            await PackageCheck.CheckAsync(package);
            if (outline is not null)
            {
                // From here on a job may need the paths: a write that seems to fail may have landed.
                paths.Keep();
                await blobs.WriteAsync(BlobNames.Outline(input), outline.Write(), cancellation);
            }
            else if (!isStoredWhole)
            {
                await blobs.WriteAsync(BlobNames.Input(input), json, cancellation);
            }

            return (input, package);
        }
        catch (UnsolvableStudyException fault)
        {
            throw PackageCheck.Refusal(fault);
        }
        finally
        {
            await paths.DiscardUnlessKeptAsync();
        }
    }
}
