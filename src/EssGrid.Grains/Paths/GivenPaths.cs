using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Paths;

/// <summary>
/// A job's given paths in the blob store. Solves get them through the <see cref="PathCache"/>. A search that looks at paths itself
/// goes through them in order, on a thread of its own, and so needs only the latest block.
/// </summary>
internal sealed class GivenPaths(IBlobStore blobs, string folder) : IPathSampler
{
    private volatile Block? _latest;

    public string Fingerprint => folder;

    public static async Task<double[][]> ReadAsync(IBlobStore blobs, string folder, int block) =>
        PathBlock.Read(await blobs.ReadAsync(BlobNames.Block(folder, block), CancellationToken.None))
        ?? throw new JobException(JobFault.Failed, "The job's paths are missing from the blob store, or damaged. Submit it again.");

    public double[] Draw(int path)
    {
        var (block, place) = Math.DivRem(path, PathBlock.Size);
        var latest = _latest;
        if (latest?.Number != block)
        {
            _latest = latest = new(block, Task.Run(() => ReadAsync(blobs, folder, block)).GetAwaiter().GetResult());
        }

        return latest.Paths[place];
    }

    private sealed record Block(int Number, double[][] Paths);
}
