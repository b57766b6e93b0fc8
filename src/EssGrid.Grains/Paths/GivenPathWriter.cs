using System.Numerics.Tensors;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Paths;

/// <summary>
/// Stores the given paths of one upload as they arrive, a few blocks at a time. The package's hash is known only at its end,
/// so they go in a folder with a random name, which no other upload can touch.
/// </summary>
internal sealed class GivenPathWriter(IBlobStore blobs, string jobId)
{
    private const int MostWrites = 4;

    private readonly string _upload = Guid.NewGuid().ToString("N");
    private readonly List<double[]> _waiting = [];
    private readonly Queue<Task> _writes = [];
    private double[]? _lowest;
    private double[]? _highest;
    private int _blocks;
    private bool _isKept;

    private string Folder => BlobNames.GivenPaths(jobId, _upload);

    /// <param name="place">Where the path stands in its package.</param>
    public void Add(double[] path, string place)
    {
        _lowest ??= [.. path];
        _highest ??= [.. path];
        if (path.Length != _lowest.Length)
        {
            throw new UnsolvableStudyException($"{place} has {path.Length} items, and the first path has {_lowest.Length}.");
        }

        TensorPrimitives.Min(_lowest, path, _lowest);
        TensorPrimitives.Max(_highest, path, _highest);
        _waiting.Add(path);
    }

    public Task WriteFullBlocksAsync(CancellationToken cancellation) => WriteAsync(PathBlock.Size, cancellation);

    /// <param name="json">The rest of the package.</param>
    /// <returns>Null where there were no paths.</returns>
    public async Task<Outline?> FinishAsync(ReadOnlyMemory<byte> json, CancellationToken cancellation)
    {
        await WriteAsync(leastPaths: 1, cancellation);
        await Task.WhenAll(_writes);
        return _blocks == 0 ? null : new(_upload, _lowest!, _highest!, json);
    }

    public void Keep() => _isKept = true;

    public async Task DiscardUnlessKeptAsync()
    {
        if (!_isKept && _blocks > 0)
        {
            await Task.WhenAll(_writes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await blobs.DeleteFolderAsync(Folder, CancellationToken.None);
        }
    }

    /// <summary>A write is never cancelled, or it could land after the folder has been removed.</summary>
    private async Task WriteAsync(int leastPaths, CancellationToken cancellation)
    {
        while (_waiting.Count >= leastPaths)
        {
            cancellation.ThrowIfCancellationRequested();
            double[][] block = [.. _waiting.Take(PathBlock.Size)];
            _waiting.RemoveRange(0, block.Length);
            _writes.Enqueue(blobs.WriteAsync(BlobNames.Block(Folder, _blocks++), PathBlock.Write(block), CancellationToken.None));
            if (_writes.Count >= MostWrites)
            {
                await _writes.Dequeue();
            }
        }
    }
}
