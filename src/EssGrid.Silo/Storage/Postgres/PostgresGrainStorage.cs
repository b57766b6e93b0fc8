using EssGrid.Grains.Storage;
using Npgsql;
using Orleans.Storage;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>
/// Grain state, by the grain's exact id. Orleans' ADO.NET provider reads a key as a hexadecimal number where it can,
/// which would give the jobs <c>a1</c>, <c>A1</c> and <c>0a1</c> one record.
/// </summary>
internal sealed class PostgresGrainStorage(NpgsqlDataSource database, string cluster, Patience patience) : IGrainStorage
{
    private const string ThisState = "cluster = @cluster AND grain = @grain AND name = @name";

    // The writer chooses the new tag, so that a write which landed but seemed to fail can be repeated.
    private const string Create = """
        INSERT INTO states (cluster, grain, name, etag, content) VALUES (@cluster, @grain, @name, @next, @content)
        ON CONFLICT (cluster, grain, name) DO UPDATE SET content = @content WHERE states.etag = @next
        """;

    private const string Replace = $"UPDATE states SET etag = @next, content = @content WHERE {ThisState} AND etag IN (@etag, @next)";

    private const string Clear = $"""
        WITH cleared AS (DELETE FROM states WHERE {ThisState} AND etag = @etag RETURNING 1)
        SELECT EXISTS (SELECT FROM cleared) OR NOT EXISTS (SELECT FROM states WHERE {ThisState})
        """;

    private readonly GrainStateFormat _format = new();

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var found = await CallAsync<(string ETag, byte[] Content)?>(async connection =>
        {
            await using var command = connection.Command($"SELECT etag, content FROM states WHERE {ThisState}", Key(stateName, grainId));
            await using var row = await command.ExecuteReaderAsync();
            return await row.ReadAsync() ? (row.GetString(0), row.GetFieldValue<byte[]>(1)) : null;
        });
        grainState.State = found is { Content: var content } ? _format.Deserialize<T>(new(content)) : Activator.CreateInstance<T>();
        Tag(grainState, found?.ETag);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var next = Guid.NewGuid().ToString("N");
        var content = _format.Serialize(grainState.State).ToArray();
        var written = await CallAsync(connection => connection.ExecuteAsync(
            grainState.ETag is null ? Create : Replace,
            [.. Key(stateName, grainId), ("etag", grainState.ETag ?? ""), ("next", next), ("content", content)]));
        Tag(grainState, written == 1 ? next : throw Conflict(stateName, grainId));
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (!await CallAsync(connection => connection.ScalarAsync<bool>(Clear, [.. Key(stateName, grainId), ("etag", grainState.ETag ?? "")])))
        {
            throw Conflict(stateName, grainId);
        }

        grainState.State = Activator.CreateInstance<T>();
        Tag(grainState, null);
    }

    private static void Tag<T>(IGrainState<T> state, string? etag)
    {
        state.ETag = etag;
        state.RecordExists = etag is not null;
    }

    private static InconsistentStateException Conflict(string stateName, GrainId grainId) =>
        new($"The stored state '{stateName}' of {grainId} has changed since it was read.");

    private (string, object)[] Key(string stateName, GrainId grainId) =>
        [("cluster", cluster), ("grain", grainId.ToString()), ("name", stateName)];

    private Task<T> CallAsync<T>(Func<NpgsqlConnection, Task<T>> call) => patience.CallAsync(
        async () =>
        {
            await using var connection = await database.OpenConnectionAsync();
            return await call(connection);
        },
        CancellationToken.None);
}
