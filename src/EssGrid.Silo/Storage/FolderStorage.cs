using System.Net;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;

namespace EssGrid.Silo.Storage;

/// <summary>A folder that holds a cluster of one silo. Only jobs are stored: a silo that is alone needs no record of members or reminders.</summary>
internal sealed class FolderStorage(string folder) : IClusterStorage, IDisposable
{
    private readonly FolderBlobStore _blobs = new(folder, flushes: true);
    private FileStream? _lock;

    public string Address => Path.GetFullPath(folder);

    /// <summary>Holds the folder until the process ends, however that happens.</summary>
    public Task PrepareAsync(string cluster)
    {
        try
        {
            Directory.CreateDirectory(folder);
            _lock ??= new(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return Task.CompletedTask;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new JobException(
                JobFault.BadInput,
                $"The folder {Address} cannot be used: {exception.Message.TrimEnd('.')}. End the 'essgrid serve' that has it, or name another with --data.");
        }
    }

    public Task<bool> HoldsAsync(string cluster) => Task.FromResult(Directory.Exists(folder));

    public IBlobStore Blobs(string cluster) => _blobs;

    /// <summary>The silo never calls its own address, so it listens wherever the system likes, and two of them cannot meet.</summary>
    public void Configure(ISiloBuilder silo, string cluster) => silo
        .UseLocalhostClustering(gatewayPort: 0, serviceId: cluster, clusterId: cluster)
        .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, 0))
        .UseInMemoryReminderService()
        .Services.AddSingleton<IGrainStorage>(new BlobGrainStorage(_blobs));

    public void Configure(IClientBuilder client) => throw new NotSupportedException("A silo on a folder is reached by HTTP alone.");

    public bool IsOutage(Exception exception) => false;

    public bool IsRefusal(Exception exception) => exception is UnauthorizedAccessException;

    public void Dispose() => _lock?.Dispose();
}
