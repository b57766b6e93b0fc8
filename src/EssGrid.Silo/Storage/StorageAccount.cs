using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Silo.Storage;

/// <summary>An Azure Storage account and the way into it. It never shows its secret, and tries no credential but the one named.</summary>
public sealed class StorageAccount
{
    private static readonly string[] IdentityVariables = ["AZURE_CLIENT_ID", "AZURE_TENANT_ID", "AZURE_FEDERATED_TOKEN_FILE"];

    private readonly Func<BlobClientOptions, BlobServiceClient> _blobs;
    private readonly Func<TableClientOptions, TableServiceClient> _tables;

    private StorageAccount(Func<BlobClientOptions, BlobServiceClient> blobs, Func<TableClientOptions, TableServiceClient> tables) =>
        (_blobs, _tables) = (blobs, tables);

    /// <param name="text">A connection string, or the URL of the blob service for workload identity.</param>
    public static StorageAccount Parse(string text, Func<string, string?> environment)
    {
        text = text.Trim();
        var account = text.StartsWith("http", StringComparison.OrdinalIgnoreCase)
            ? WithWorkloadIdentity(text, environment)
            : new(options => new(text, options), options => new(text, options));
        try
        {
            account.Blobs(retries: 0);
            account.Tables();
            return account;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's message may quote the text.
            throw new JobException(
                JobFault.BadInput,
                "--storage is not a connection string for both blobs and tables. Copy it from the account's access keys; " +
                "for Azurite on its usual ports it is 'UseDevelopmentStorage=true'.");
        }
    }

    /// <summary>The host and port of the blob service.</summary>
    public override string ToString() => Blobs(retries: 0).Uri.Authority;

    internal BlobServiceClient Blobs(int retries) => _blobs(Retrying(new BlobClientOptions(), retries));

    internal TableServiceClient Tables() => _tables(Retrying(new TableClientOptions(), retries: 3));

    private static StorageAccount WithWorkloadIdentity(string text, Func<string, string?> environment)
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
        });
        return new(options => new(blobs, credential, options), options => new(tables, credential, options));
    }

    private static T Retrying<T>(T options, int retries)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = retries;
        options.Retry.Delay = TimeSpan.FromMilliseconds(200);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(2);
        options.Diagnostics.IsLoggingEnabled = options.Diagnostics.IsDistributedTracingEnabled = false;
        return options;
    }
}
