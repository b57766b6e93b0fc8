using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;

namespace EssGrid.Grains.Paths;

/// <summary>
/// A silo's copies of blocks of sample paths, within a budget. Every round goes through the paths in the same order,
/// so dropping the least recently used block would always drop the next one needed: a random one goes instead.
/// </summary>
internal sealed class PathCache(IGrainFactory grains, IBlobStore blobs, EngineOptions options)
{
    private readonly Dictionary<(string Fingerprint, int Block), Task<double[][]>> _blocks = [];
    private readonly List<((string Fingerprint, int Block) Key, long Bytes)> _loaded = [];
    private readonly ConcurrentDictionary<string, StrongBox<double[][]>> _awaited = [];
    private long _bytes;

    public async ValueTask<double[]> GetAsync(JobInput input, string fingerprint, int path)
    {
        var key = (fingerprint, path / PathBlock.Size);
        Task<double[][]>? block;
        lock (_blocks)
        {
            if (!_blocks.TryGetValue(key, out block) || block.IsFaulted || block.IsCanceled)
            {
                _blocks[key] = block = Task.Run(() => LoadAsync(input, key));
            }
        }

        return (await block)[path % PathBlock.Size];
    }

    /// <summary>Spares this silo reading back a block that it has just drawn, if it is waiting for it.</summary>
    public void Offer(string name, double[][] paths) => _awaited.GetValueOrDefault(name)?.Value = paths;

    private async Task<double[][]> LoadAsync(JobInput input, (string Fingerprint, int Block) key)
    {
        var paths = BlobNames.IsOfJob(key.Fingerprint, input.JobId)
            ? await GivenPaths.ReadAsync(blobs, key.Fingerprint, key.Block)
            : await ReadDrawnAsync(input, BlobNames.Paths(key.Fingerprint, key.Block), key.Block);
        Admit(key, paths.Sum(path => (long)path.Length * sizeof(double)));
        return paths;
    }

    /// <summary>A block can be larger than any message, so its grain only sees to it that the blob is there.</summary>
    private async Task<double[][]> ReadDrawnAsync(JobInput input, string name, int block)
    {
        if (PathBlock.Read(await blobs.ReadAsync(name, CancellationToken.None)) is { } paths)
        {
            return paths;
        }

        var handed = _awaited[name] = new();
        try
        {
            await grains.GetGrain<IArtaGrain>(name).StoreAsync(input, block);
        }
        finally
        {
            _awaited.TryRemove(name, out _);
        }

        return handed.Value ?? PathBlock.Read(await blobs.ReadAsync(name, CancellationToken.None))
            ?? throw new IOException($"The sample paths in {name} were removed or damaged as soon as they were drawn.");
    }

    private void Admit((string Fingerprint, int Block) key, long bytes)
    {
        lock (_blocks)
        {
            while (_loaded.Count > 0 && _bytes + bytes > options.PathBytes)
            {
                var dropped = Random.Shared.Next(_loaded.Count);
                _blocks.Remove(_loaded[dropped].Key);
                _bytes -= _loaded[dropped].Bytes;
                _loaded[dropped] = _loaded[^1];
                _loaded.RemoveAt(_loaded.Count - 1);
            }

            _loaded.Add((key, bytes));
            _bytes += bytes;
        }
    }
}
