using EssGrid.Grains.Storage;
using Npgsql;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>Blobs in pieces, since a row holds under 1 GB and must cross within one time-out.</summary>
internal sealed class PostgresBlobStore(NpgsqlDataSource database, string cluster) : IBlobStore
{
    private const string AddPiece = "INSERT INTO blob_pieces (blob, start, content) VALUES (@id, @start, @content);";
    private const string LockName = "SELECT pg_advisory_xact_lock(hashtextextended(@cluster || '/' || @name, 0));";
    private const string AddName = "INSERT INTO blobs (cluster, name, id, length) VALUES (@cluster, @name, @id, @length);";
    private const string Remove = "DELETE FROM blobs WHERE cluster = @cluster AND name = @name;";

    /// <summary>One statement, so that all the pieces are of one write.</summary>
    public async Task<ReadOnlyMemory<byte>?> ReadAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var command = connection.Command(
            "SELECT length, start, content FROM blobs JOIN blob_pieces ON blob = id WHERE cluster = @cluster AND name = @name",
            ("cluster", cluster),
            ("name", name));
        await using var pieces = await command.ExecuteReaderAsync(CancellationToken.None);
        byte[]? content = null;
        while (await pieces.ReadAsync(CancellationToken.None))
        {
            content ??= new byte[pieces.GetInt32(0)];
            pieces.GetFieldValue<byte[]>(2).CopyTo(content, pieces.GetInt32(1));
        }

        return content is null ? default(ReadOnlyMemory<byte>?) : content;
    }

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        UploadAsync(name, content, Remove + AddName, cancellation);

    public async Task<bool> TryCreateAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        try
        {
            await UploadAsync(name, content, AddName, cancellation);
            return true;
        }
        catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.UniqueViolation)
        {
            return false;
        }
    }

    /// <summary>In the order of bytes, '0' follows '/'. So the names under a folder are one range of the index.</summary>
    public async Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.ScalarAsync<string[]>(
            "SELECT ARRAY (SELECT name FROM blobs WHERE cluster = @cluster AND name >= @first AND name < @beyond ORDER BY name)",
            ("cluster", cluster),
            ("first", $"{folder}/"),
            ("beyond", $"{folder}0"));
    }

    public async Task DeleteAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await connection.ExecuteAsync(Remove, ("cluster", cluster), ("name", name));
    }

    /// <summary>
    /// One transaction. The name is locked in the same message that commits, so a writer that freezes holds up no other.
    /// A blob of one piece takes one round trip.
    /// </summary>
    private async Task UploadAsync(string name, ReadOnlyMemory<byte> content, string naming, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        (string, object)[] blob = [("cluster", cluster), ("name", name), ("id", Guid.CreateVersion7()), ("length", content.Length)];
        var start = 0;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            var piece = content.Slice(start, Math.Min(Patience.PieceBytes, content.Length - start));
            var before = start == 0 ? Commands.Begin : "";
            var after = start + piece.Length == content.Length ? $"{LockName} {naming} COMMIT" : "";
            await connection.ExecuteAsync($"{before} {AddPiece} {after}", [.. blob, ("start", start), ("content", piece)]);
            start += piece.Length;
        }
        while (start < content.Length);
    }
}
