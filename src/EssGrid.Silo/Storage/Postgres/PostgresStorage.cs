using System.Net.Sockets;
using EssGrid.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Orleans.Configuration;
using Orleans.Storage;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>A PostgreSQL database. Clusters share its tables, in which every row names its cluster.</summary>
internal sealed class PostgresStorage(NpgsqlConnectionStringBuilder settings) : IClusterStorage
{
    private const string Provider = "Npgsql";
    private const string IdleTooLong = "25P03";
    private const int PoolSize = 4;

    /// <summary>Two pools, so that a heartbeat never queues behind large blobs.</summary>
    private readonly Lazy<NpgsqlDataSource> _records = new(() => Pool(settings));
    private readonly Lazy<NpgsqlDataSource> _blobs = new(() => Pool(settings));

    public string Address { get; } = $"{settings.Host}:{settings.Port}/{settings.Database}";

    public Task PrepareAsync(string cluster) => PostgresSchema.PrepareAsync(_records.Value, cluster);

    public Task<bool> HoldsAsync(string cluster) => PostgresSchema.HoldsAsync(_records.Value, cluster);

    public IBlobStore Blobs(string cluster) => new PostgresBlobStore(_blobs.Value, cluster);

    public void Configure(ISiloBuilder silo, string cluster)
    {
        // After a time-out Npgsql asks the server to cancel, and blocks a pool thread until that has timed out too.
        // Without spare threads, a frozen database would keep this silo from answering the others' probes.
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + (2 * PoolSize)), completions);

        silo.Services.AddSingleton<IGrainStorage>(new PostgresGrainStorage(_records.Value, cluster, new(this, Patience.Brief)));
        silo.UseAdoNetClustering(
            (AdoNetClusteringSiloOptions options) => (options.Invariant, options.DataSource) = (Provider, _records.Value));
        silo.UseAdoNetReminderService(
            (AdoNetReminderTableOptions options) => (options.Invariant, options.DataSource) = (Provider, _records.Value));
    }

    public void Configure(IClientBuilder client) => client.UseAdoNetClustering(
        (AdoNetClusteringClientOptions options) => (options.Invariant, options.DataSource) = (Provider, _records.Value));

    /// <summary>A server is read-only for a moment when a standby takes over from it.</summary>
    public bool IsOutage(Exception exception) => exception
        is NpgsqlException { IsTransient: true }
        or PostgresException { SqlState: PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.ReadOnlySqlTransaction or IdleTooLong }
        or TimeoutException or SocketException;

    public bool IsRefusal(Exception exception) => exception is PostgresException
    {
        SqlState: PostgresErrorCodes.InvalidPassword or PostgresErrorCodes.InvalidAuthorizationSpecification
            or PostgresErrorCodes.InvalidCatalogName or PostgresErrorCodes.InsufficientPrivilege,
    };

    private static NpgsqlDataSource Pool(NpgsqlConnectionStringBuilder settings)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString).ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        var pool = builder.ConnectionStringBuilder;
        pool.SearchPath = PostgresSchema.Name;
        pool.MaxPoolSize = PoolSize;
        pool.CommandTimeout = (int)Patience.Silence.TotalSeconds;
        pool.Timeout = pool.CommandTimeout / 2;

        // A connection that has timed out is dropped, with no wait for the answer to its cancellation.
        pool.CancellationTimeout = -1;

        // Npgsql would look for a Kerberos library, and print a complaint where there is none.
        pool.GssEncryptionMode = GssEncryptionMode.Disable;

        // No session keeps a setting, a lock or a temporary table beyond its transaction.
        pool.NoResetOnClose = true;
        return builder.Build();
    }
}
