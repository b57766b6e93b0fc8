using EssGrid.Silo.Storage.Postgres;

namespace EssGrid.Silo.Storage;

/// <summary>An Azure Storage account or a PostgreSQL database, and the way into it. It never shows its secret.</summary>
public sealed class StorageAccount
{
    internal StorageAccount(IClusterStorage kind) => Kind = kind;

    internal IClusterStorage Kind { get; }

    /// <param name="text">Azure's connection string, its blob service's URL for workload identity, or a <c>postgres://</c> URL.</param>
    public static StorageAccount Parse(string text, Func<string, string?> environment)
    {
        text = text.Trim();
        return new(PostgresUrl.IsOne(text) ? new PostgresStorage(PostgresUrl.Parse(text)) : AzureStorage.Parse(text, environment));
    }

    /// <summary>The host and port of the blob service; or the host, port and name of the database.</summary>
    public override string ToString() => Kind.Address;
}
