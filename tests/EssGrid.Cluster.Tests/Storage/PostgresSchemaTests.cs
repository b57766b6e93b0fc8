using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;
using EssGrid.Silo.Storage.Postgres;
using Npgsql;

namespace EssGrid.Cluster.Tests.Storage;

[Collection(nameof(StorageServers))]
public sealed class PostgresSchemaTests(StorageServers servers)
{
    [PostgresFact]
    public async Task Silos_that_start_together_on_an_empty_database_make_its_schema_once()
    {
        var url = await NewDatabaseAsync();
        Assert.False(await Cluster(url).Storage.Kind.HoldsAsync("north"));

        await Task.WhenAll(Enumerable.Range(0, 8).Select(i => Cluster(url, i % 2 == 0 ? "north" : "south").PrepareAsync(TextWriter.Null)));

        Assert.Equal(1L, await QueryAsync(url, "SELECT count(*) FROM essgrid.schema_version"));
        Assert.True(await Cluster(url).Storage.Kind.HoldsAsync("south"));
        Assert.False(await Cluster(url).Storage.Kind.HoldsAsync("east"));
    }

    [PostgresFact]
    public async Task A_newer_schema_is_refused_by_a_silo_and_by_a_console()
    {
        var url = await NewDatabaseAsync();
        await Cluster(url).PrepareAsync(TextWriter.Null);
        await QueryAsync(url, "UPDATE essgrid.schema_version SET version = version + 1");

        Assert.Contains("Upgrade EssGrid", (await Assert.ThrowsAsync<JobException>(() => Cluster(url).PrepareAsync(TextWriter.Null))).Message);
        Assert.Contains("Upgrade EssGrid", (await Essgrid.RunAsync("jobs", "--storage", url)).Exited(1).Error);
    }

    [PostgresFact]
    public async Task A_user_who_owns_the_schema_needs_no_other_right_and_leaves_no_piece_of_a_deleted_blob()
    {
        var url = await NewDatabaseAsync();
        await QueryAsync(url, "CREATE ROLE ann LOGIN PASSWORD 's3cret'; CREATE SCHEMA essgrid AUTHORIZATION ann");
        var cluster = Cluster($"{url}?user=ann&password=s3cret");
        await cluster.PrepareAsync(TextWriter.Null);
        var blobs = cluster.Blobs(Patience.Brief);

        await blobs.WriteAsync("a/b", new byte[3 * Patience.PieceBytes], default);
        await blobs.WriteAsync("a/b", new byte[2 * Patience.PieceBytes], default);
        Assert.Equal(2L, await QueryAsync(url, "SELECT count(*) FROM essgrid.blob_pieces"));
        await blobs.DeleteAsync("a/b", default);
        Assert.Equal(0L, await QueryAsync(url, "SELECT count(*) FROM essgrid.blob_pieces"));
    }

    [PostgresTheory]
    [InlineData("?password=s3cret", "password authentication failed")]
    [InlineData("-absent", "does not exist")]
    [InlineData("?sslmode=require", "SSL")]
    public async Task A_database_that_will_never_let_us_in_is_not_waited_for(string suffix, string reason)
    {
        var cluster = Cluster((await servers.ServerAsync(StorageKind.Postgres)).Connection + suffix);
        using var log = new StringWriter();

        var refusal = await Assert.ThrowsAsync<JobException>(() => cluster.PrepareAsync(log));

        Assert.Contains(reason, refusal.Message);
        Assert.DoesNotContain("s3cret", refusal.Message);
        Assert.Empty(log.ToString());
    }

    private static ClusterAccess Cluster(string url, string name = "north") => new(StorageAccount.Parse(url, _ => null), name, Tls: null);

    private static async Task<object?> QueryAsync(string url, string sql)
    {
        var settings = PostgresUrl.Parse(url);
        settings.GssEncryptionMode = GssEncryptionMode.Disable;
        await using var database = NpgsqlDataSource.Create(settings);
        await using var command = database.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    private async Task<string> NewDatabaseAsync()
    {
        var server = (Postgres)await servers.ServerAsync(StorageKind.Postgres);
        var name = $"test_{Guid.NewGuid():N}";
        await QueryAsync(server.Connection, $"CREATE DATABASE {name}");
        return server.Url(name);
    }
}
