using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Storage;

/// <summary>Blobs whose calls wait out an outage. A creation that landed but seemed to fail is then reported as already there.</summary>
internal sealed class PatientBlobStore(IBlobStore blobs, Patience patience) : IBlobStore
{
    public Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation) =>
        patience.CallAsync(() => blobs.ReadAsync(name, cancellation), cancellation);

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        patience.CallAsync(() => blobs.WriteAsync(name, content, cancellation), cancellation);

    public Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        patience.CallAsync(() => blobs.TryCreateAsync(name, content, cancellation), cancellation);

    public Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation) =>
        patience.CallAsync(() => blobs.ListAsync(folder, cancellation), cancellation);

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        patience.CallAsync(() => blobs.DeleteAsync(name, cancellation), cancellation);
}
