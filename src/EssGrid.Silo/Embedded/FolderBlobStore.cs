using System.Text.RegularExpressions;
using EssGrid.Formats.Output;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Embedded;

/// <summary>Blobs as files, for one process at a time.</summary>
/// <param name="flushes">
/// Whether a write waits for the disk. A run does not, since a round can take less time than that: a checkpoint that a power cut damages
/// fails its checksum and is computed again.
/// </param>
internal sealed partial class FolderBlobStore(string root, bool flushes = false) : IBlobStore
{
    private readonly Lock _creating = new();

    public Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation) =>
        Task.FromResult(File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : default(ReadOnlyMemory<byte>?));

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        Write(name, content);
        return Task.CompletedTask;
    }

    public Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        lock (_creating)
        {
            var isNew = !File.Exists(PathOf(name));
            if (isNew)
            {
                Write(name, content);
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
                .Select(file => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/'))
                .Select(path => Marked().Replace(path, capital => capital.Value[1..].ToUpperInvariant())),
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

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    [GeneratedRegex(@"\^[a-z]")]
    private static partial Regex Marked();

    /// <summary>Names that differ only in case are different blobs, also on a disk that ignores case.</summary>
    private string PathOf(string name) => Path.Combine(root, Capital().Replace(name, capital => $"^{capital.Value.ToLowerInvariant()}"));

    private void Write(string name, ReadOnlyMemory<byte> content) => AtomicFile.Write(PathOf(name), stream =>
    {
        stream.Write(content.Span);
        (stream as FileStream)?.Flush(flushToDisk: flushes);
    });
}
