using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using Orleans.Configuration;

namespace EssGrid.Silo.Storage;

/// <summary>An Azure Storage account, with a container for each cluster. It tries no credential but the one named.</summary>
internal sealed class AzureStorage(Func<BlobClientOptions, BlobServiceClient> blobs, Func<TableClientOptions, TableServiceClient> tables)
    : IClusterStorage
{
    /// <summary>The newest that Azurite 3.35.0 serves. The library's default moves on with each of its releases.</summary>
    private const BlobClientOptions.ServiceVersion BlobVersion = BlobClientOptions.ServiceVersion.V2025_11_05;

    /// <summary>For the clients that Orleans calls, which <see cref="Patience"/> does not cover.</summary>
    private const int OrleansRetries = 3;

    private static readonly string[] IdentityVariables = ["AZURE_CLIENT_ID", "AZURE_TENANT_ID", "AZURE_FEDERATED_TOKEN_FILE"];

    public string Address => BlobService(retries: 0).Uri.Authority;

    /// <param name="text">A connection string, or the URL of the blob service for workload identity.</param>
    public static AzureStorage Parse(string text, Func<string, string?> environment)
    {
        var account = text.StartsWith("http", StringComparison.OrdinalIgnoreCase)
            ? WithWorkloadIdentity(text, environment)
            : new(options => new(text, options), options => new(text, options));
        try
        {
            account.BlobService(retries: 0);
            account.TableService();
            return account;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's message may quote the text.
            throw new JobException(
                JobFault.BadInput,
                "--storage is not a connection string for both blobs and tables. Copy it from the account's access keys; " +
                "for Azurite on its usual ports it is 'UseDevelopmentStorage=true'. For PostgreSQL give a postgres:// URL.");
        }
    }

    public Task PrepareAsync(string cluster) => Container(cluster).CreateIfNotExistsAsync();

    public async Task<bool> HoldsAsync(string cluster) => await Container(cluster).ExistsAsync();

    public IBlobStore Blobs(string cluster) => new AzureBlobStore(Container(cluster));

    public void Configure(ISiloBuilder silo, string cluster) => silo
        .UseAzureStorageClustering(options => options.TableServiceClient = TableService())
        .UseAzureTableReminderService(options => options.TableServiceClient = TableService())
        .AddAzureBlobGrainStorageAsDefault((AzureBlobStorageOptions options) =>
        {
            options.BlobServiceClient = BlobService(OrleansRetries);
            options.ContainerName = cluster;
            options.GrainStorageSerializer = new GrainStateFormat();
        });

    public void Configure(IClientBuilder client) =>
        client.UseAzureStorageClustering(options => options.TableServiceClient = TableService());

    /// <summary>The library reports its time-out as a cancellation.</summary>
    public bool IsOutage(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => IsOutage(inner),

        // Another writer of the same blob has committed first, which discards our blocks.
        RequestFailedException { ErrorCode: "InvalidBlockList" } => true,
        _ => exception is RequestFailedException { Status: 0 or 408 or 429 or >= 500 } or IOException or OperationCanceledException,
    };

    public bool IsRefusal(Exception exception) => exception is RequestFailedException { Status: 401 or 403 };

    private static AzureStorage WithWorkloadIdentity(string text, Func<string, string?> environment)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var blobs) || blobs is not { Scheme: "https", PathAndQuery: "/" }
            || !blobs.Host.Contains(".blob.", StringComparison.Ordinal))
        {
            throw new JobException(JobFault.BadInput, "--storage, as a URL, must be of the form https://ACCOUNT.blob.core.windows.net.");
        }

        if (IdentityVariables.Where(name => string.IsNullOrEmpty(environment(name))).ToList() is [_, ..] missing)
        {
            throw new JobException(
                JobFault.BadInput,
                $"--storage is a URL, which needs workload identity, but these are not set: {string.Join(", ", missing)}. " +
                "Turn workload identity on for the pod, or give a connection string.");
        }

        var tables = new UriBuilder(blobs) { Host = blobs.Host.Replace(".blob.", ".table.", StringComparison.Ordinal) }.Uri;
        var credential = new WorkloadIdentityCredential(new()
        {
            ClientId = environment(IdentityVariables[0]),
            TenantId = environment(IdentityVariables[1]),
            TokenFilePath = environment(IdentityVariables[2]),
            Retry = { NetworkTimeout = Patience.Silence },
        });
        return new(options => new(blobs, credential, options), options => new(tables, credential, options));
    }

    private static T Limited<T>(T options, int retries)
        where T : ClientOptions
    {
        options.Retry.NetworkTimeout = Patience.Silence;
        options.Retry.MaxRetries = retries;
        options.Retry.Delay = TimeSpan.FromMilliseconds(500);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(2);
        options.Diagnostics.IsLoggingEnabled = options.Diagnostics.IsDistributedTracingEnabled = false;
        return options;
    }

    private BlobContainerClient Container(string cluster) => BlobService(retries: 0).GetBlobContainerClient(cluster);

    private BlobServiceClient BlobService(int retries) => blobs(Limited(new BlobClientOptions(BlobVersion), retries));

    private TableServiceClient TableService() => tables(Limited(new TableClientOptions(), OrleansRetries));
}
