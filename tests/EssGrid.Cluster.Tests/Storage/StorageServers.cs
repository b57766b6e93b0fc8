using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;

namespace EssGrid.Cluster.Tests.Storage;

/// <summary>A server of each kind for the tests of a collection, started when it is first wanted.</summary>
public sealed class StorageServers : IDisposable
{
    private readonly Dictionary<StorageKind, IStorageServer> _servers = [];
    private readonly Dictionary<StorageKind, StorageAccount> _accounts = [];
    private readonly ScratchFolder _folder = new();

    public async Task<IStorageServer> ServerAsync(StorageKind kind)
    {
        if (!_servers.TryGetValue(kind, out var server))
        {
            server = _servers[kind] = kind == StorageKind.Azurite ? new Azurite() : new Postgres();
            _accounts[kind] = StorageAccount.Parse(server.Connection, _ => null);
            await server.StartAsync();
        }

        return server;
    }

    public async Task<ClusterAccess> NewClusterAsync(StorageKind kind)
    {
        await ServerAsync(kind);
        var cluster = new ClusterAccess(_accounts[kind], $"test-{Guid.NewGuid():N}", Tls: null);
        await cluster.PrepareAsync(TextWriter.Null);
        return cluster;
    }

    public async Task<IBlobStore> NewBlobsAsync(StorageKind kind) => kind == StorageKind.Folder
        ? new FolderBlobStore(_folder[Guid.NewGuid().ToString("N")])
        : (await NewClusterAsync(kind)).Blobs(Patience.OfJobs);

    public void Dispose()
    {
        _servers.Values.ToList().ForEach(server => server.Dispose());
        _folder.Dispose();
    }
}

[CollectionDefinition(nameof(StorageServers))]
public sealed class OnStorageServers : ICollectionFixture<StorageServers>;
