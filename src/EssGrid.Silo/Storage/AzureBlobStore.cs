using System.Net;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Storage;

/// <summary>Blobs in one container of Azure Storage.</summary>
internal sealed class AzureBlobStore(BlobContainerClient container) : IBlobStore
{
    /// <summary>A blob appears only once all its blocks are there.</summary>
    private static readonly StorageTransferOptions Transfer = new()
    {
        InitialTransferSize = Patience.PieceBytes,
        MaximumTransferSize = Patience.PieceBytes,
        MaximumConcurrency = 4,
    };

    public async Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return (await container.GetBlobClient(name).DownloadContentAsync(cancellation)).Value.Content.ToMemory();
        }
        catch (RequestFailedException exception) when (exception.Status == (int)HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        UploadAsync(name, content, conditions: null, cancellation);

    public async Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        try
        {
            await UploadAsync(name, content, new() { IfNoneMatch = ETag.All }, cancellation);
            return true;
        }
        catch (RequestFailedException exception)
            when ((HttpStatusCode)exception.Status is HttpStatusCode.Conflict or HttpStatusCode.PreconditionFailed)
        {
            return false;
        }
    }

    public async Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation) =>
        await container.GetBlobsAsync(BlobTraits.None, BlobStates.None, $"{folder}/", cancellation)
            .Select(blob => blob.Name).ToListAsync(cancellation);

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        container.DeleteBlobIfExistsAsync(name, cancellationToken: cancellation);

    private async Task UploadAsync(string name, ReadOnlyMemory<byte> content, BlobRequestConditions? conditions, CancellationToken cancellation) =>
        await container.GetBlobClient(name)
            .UploadAsync(new BinaryData(content), new BlobUploadOptions { Conditions = conditions, TransferOptions = Transfer }, cancellation);
}
