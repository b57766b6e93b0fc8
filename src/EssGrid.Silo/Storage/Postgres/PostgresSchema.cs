using EssGrid.Contracts.Jobs;
using Npgsql;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>The tables, which the first silo makes. A change to them or to <see cref="OrleansQueries"/> needs a new version.</summary>
internal static class PostgresSchema
{
    public const string Name = "essgrid";
    public const int Version = 1;

    private const string Tables = """
        CREATE TABLE schema_version (version integer NOT NULL);

        CREATE TABLE orleansquery (querykey text PRIMARY KEY, querytext text NOT NULL);

        CREATE TABLE clusters (cluster text PRIMARY KEY, membership_version integer NOT NULL DEFAULT 0);

        CREATE TABLE silos (
            cluster text, address text, port integer, generation integer,
            name text NOT NULL, host text NOT NULL, status integer NOT NULL, gateway_port integer NOT NULL,
            started timestamptz NOT NULL, heartbeat timestamptz NOT NULL, suspicions text,
            PRIMARY KEY (cluster, address, port, generation));

        CREATE TABLE reminders (
            cluster text, grain text, name text,
            grain_hash integer NOT NULL, first_due timestamptz NOT NULL, period_ms bigint NOT NULL, version integer NOT NULL,
            PRIMARY KEY (cluster, grain, name));

        CREATE TABLE states (
            cluster text, grain text, name text,
            etag text NOT NULL, content bytea NOT NULL,
            PRIMARY KEY (cluster, grain, name));

        CREATE TABLE blobs (
            cluster text, name text COLLATE "C",
            id uuid NOT NULL UNIQUE, length integer NOT NULL,
            PRIMARY KEY (cluster, name));

        CREATE TABLE blob_pieces (
            blob uuid REFERENCES blobs (id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED, start integer,
            content bytea NOT NULL,
            PRIMARY KEY (blob, start));

        ALTER TABLE blob_pieces ALTER content SET STORAGE EXTERNAL;
        """;

    public static async Task PrepareAsync(NpgsqlDataSource database, string cluster)
    {
        await using var connection = await database.OpenConnectionAsync();
        if (!await ExistsAsync(connection))
        {
            // Silos that start together take turns, and all but the first find the work done.
            await connection.ExecuteAsync($"{Commands.Begin} SELECT pg_advisory_xact_lock(hashtextextended('{Name}', 0))");
            if (!await ExistsAsync(connection))
            {
                await CreateAsync(connection);
            }

            await connection.ExecuteAsync("COMMIT");
        }

        await connection.ExecuteAsync("INSERT INTO clusters (cluster) VALUES (@cluster) ON CONFLICT DO NOTHING", ("cluster", cluster));
    }

    public static async Task<bool> HoldsAsync(NpgsqlDataSource database, string cluster)
    {
        await using var connection = await database.OpenConnectionAsync();
        return await ExistsAsync(connection)
            && await connection.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM clusters WHERE cluster = @cluster)", ("cluster", cluster));
    }

    /// <summary>Whether the tables are there. Those of a newer version are refused.</summary>
    private static async Task<bool> ExistsAsync(NpgsqlConnection connection)
    {
        if (!await connection.ScalarAsync<bool>(
            $"SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = '{Name}' AND tablename = 'schema_version')"))
        {
            return false;
        }

        var found = await connection.ScalarAsync<int>($"SELECT version FROM {Name}.schema_version");
        return found <= Version ? true : throw new JobException(
            JobFault.Failed, $"The database's schema has version {found}, and this EssGrid knows up to version {Version}. Upgrade EssGrid.");
    }

    private static async Task CreateAsync(NpgsqlConnection connection)
    {
        // IF NOT EXISTS would need the right to create schemas, even where an administrator has made this one.
        if (!await connection.ScalarAsync<bool>($"SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = '{Name}')"))
        {
            await connection.ExecuteAsync($"CREATE SCHEMA {Name}");
        }

        await connection.ExecuteAsync($"{Tables} INSERT INTO schema_version VALUES ({Version})");
        foreach (var (key, sql) in OrleansQueries.All)
        {
            await connection.ExecuteAsync("INSERT INTO orleansquery VALUES (@key, @sql)", ("key", key), ("sql", sql));
        }
    }
}
