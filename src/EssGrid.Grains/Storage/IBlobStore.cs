namespace EssGrid.Grains.Storage;

/// <summary>Named bytes that every silo can reach. A write is atomic: a reader sees all of it or none.</summary>
public interface IBlobStore
{
    /// <returns>Null where there is no such blob.</returns>
    Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation);

    Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation);

    /// <summary>Writes a blob unless it exists, and says whether it did.</summary>
    Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation);

    /// <summary>The names of the blobs under a folder, at any depth.</summary>
    Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation);

    /// <summary>Removes a blob if it exists.</summary>
    Task DeleteAsync(string name, CancellationToken cancellation);

    /// <summary>Removes every blob under a folder.</summary>
    async Task DeleteFolderAsync(string folder, CancellationToken cancellation) =>
        await Parallel.ForEachAsync(
            await ListAsync(folder, cancellation),
            new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation },
            async (name, token) => await DeleteAsync(name, token));
}
