using System.Collections.Concurrent;
using EssGrid.Grains.Storage;

namespace EssGrid.Grains.Members;

/// <summary>A silo's blob store, and whether it is answering.</summary>
internal sealed class StorageWatch(IBlobStore blobs, TimeProvider time) : IBlobStore
{
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(3);

    /// <summary>A failure says nothing about the storage after this long, if nothing has been asked of it since.</summary>
    private static readonly TimeSpan Remembered = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<Task, long> _started = [];
    private long _failedAt;
    private long _answeredAt;

    /// <summary>Whether its last call failed, or one is overdue and no other has been answered meanwhile.</summary>
    public bool IsStuck =>
        (_failedAt > _answeredAt && time.GetElapsedTime(_failedAt) < Remembered)
        || _started.Any(call => time.GetElapsedTime(Math.Max(call.Value, _answeredAt)) >= Slow);

    public Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation) => Watch(blobs.ReadAsync(name, cancellation));

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        Watch(blobs.WriteAsync(name, content, cancellation));

    public Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        Watch(blobs.TryCreateAsync(name, content, cancellation));

    public Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation) => Watch(blobs.ListAsync(folder, cancellation));

    public Task DeleteAsync(string name, CancellationToken cancellation) => Watch(blobs.DeleteAsync(name, cancellation));

    public Task DeleteFolderAsync(string folder, CancellationToken cancellation) => blobs.DeleteFolderAsync(folder, cancellation);

    /// <summary>Counts any call to the storage, such as the write of a grain's state.</summary>
    public T Watch<T>(T call)
        where T : Task
    {
        _started[call] = time.GetTimestamp();
        call.ContinueWith(Note, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return call;
    }

    private void Note(Task call)
    {
        _started.TryRemove(call, out _);
        if (!call.IsCanceled)
        {
            Volatile.Write(ref call.IsFaulted ? ref _failedAt : ref _answeredAt, time.GetTimestamp());
        }
    }
}
