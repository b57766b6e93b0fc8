using EssGrid.Formats.Output;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Embedded;

/// <summary>
/// Blobs as files, for one process at a time. Nothing is flushed to the disk, since a round can take less time than a flush:
/// a checkpoint that a power cut damages fails its checksum and is computed again.
/// </summary>
internal sealed class FolderBlobStore(string root) : IBlobStore
{
    private readonly Lock _creating = new();

    public Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation) =>
        Task.FromResult(File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : default(ReadOnlyMemory<byte>?));

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        AtomicFile.Write(PathOf(name), content);
        return Task.CompletedTask;
    }

    public Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        lock (_creating)
        {
            var isNew = !File.Exists(PathOf(name));
            if (isNew)
            {
                AtomicFile.Write(PathOf(name), content);
            }

            return Task.FromResult(isNew);
        }
    }

    /// <summary>Files that start with a dot are writes that were cut short, or a file manager's.</summary>
    public Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<string>>(!Directory.Exists(PathOf(folder)) ? [] :
        [
            .. Directory.EnumerateFiles(PathOf(folder), "*", SearchOption.AllDirectories)
                .Where(file => !Path.GetFileName(file).StartsWith('.'))
                .Select(file => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/')),
        ]);

    public Task DeleteAsync(string name, CancellationToken cancellation)
    {
        if (File.Exists(PathOf(name)))
        {
            File.Delete(PathOf(name));
        }

        return Task.CompletedTask;
    }

    public Task DeleteFolderAsync(string folder, CancellationToken cancellation)
    {
        if (Directory.Exists(PathOf(folder)))
        {
            Directory.Delete(PathOf(folder), recursive: true);
        }

        return Task.CompletedTask;
    }

    private string PathOf(string name) => Path.Combine(root, name);
}
