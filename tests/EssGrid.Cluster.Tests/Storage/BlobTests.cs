using EssGrid.Grains.Storage;
using EssGrid.Silo.Storage;

namespace EssGrid.Cluster.Tests.Storage;

/// <summary>What the engine relies on in a blob store, of whatever kind.</summary>
[Collection(nameof(StorageServers))]
public sealed class BlobTests(StorageServers servers)
{
    private const int Piece = Patience.PieceBytes;

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task A_blob_of_any_size_comes_back_as_it_was_last_written(StorageKind kind)
    {
        var blobs = await servers.NewBlobsAsync(kind);
        Assert.Null(await blobs.ReadAsync("a/b", default));

        foreach (var length in (int[])[1, 0, Piece, Piece + 1, (40 * Piece) + 7, Piece - 1])
        {
            var content = Noise(length);
            await blobs.WriteAsync("a/b", content, default);
            Assert.True((await ReadAsync(blobs, "a/b")).AsSpan().SequenceEqual(content), $"{length} bytes came back changed.");
        }
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task Of_many_who_create_a_blob_at_once_one_wins_and_its_bytes_stay(StorageKind kind)
    {
        var blobs = await servers.NewBlobsAsync(kind);

        var won = await Task.WhenAll(Enumerable.Range(1, 12).Select(i => Task.Run(() => blobs.TryCreateAsync("a/b", Noise(i), default))));

        Assert.Single(won, each => each);
        Assert.False(await blobs.TryCreateAsync("a/b", Noise(2 * Piece), default));
        Assert.Equal(Noise(Array.IndexOf(won, true) + 1), await ReadAsync(blobs, "a/b"));
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task A_reader_sees_all_of_one_write_while_others_replace_the_blob(StorageKind kind)
    {
        var blobs = await servers.NewBlobsAsync(kind);
        byte[][] versions = [Noise(2 * Piece), Noise((2 * Piece) + 1), Noise(3 * Piece)];
        await blobs.WriteAsync("a/b", versions[0], default);

        var writing = Task.WhenAll(versions.Select(content => Task.Run(() => blobs.WriteAsync("a/b", content, default))));
        for (var isLastLook = false; !isLastLook;)
        {
            isLastLook = writing.IsCompleted;
            var read = await ReadAsync(blobs, "a/b");
            Assert.True(versions.Any(version => version.AsSpan().SequenceEqual(read)), "The blob is a mixture of writes.");
        }

        await writing;
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task A_folder_holds_what_is_under_it_and_nothing_of_a_like_name(StorageKind kind)
    {
        var blobs = await servers.NewBlobsAsync(kind);
        string[] inside = ["jobs/a_1/inputs/x", "jobs/a_1/rounds/1", "jobs/a_1/z"];
        string[] outside = ["jobs/a_1.b/x", "jobs/a_10/x", "jobs/ab1/x"];
        await Task.WhenAll(inside.Concat(outside).Select(name => blobs.WriteAsync(name, Noise(3), default)));

        Assert.Equal(inside, (await blobs.ListAsync("jobs/a_1", default)).Order(StringComparer.Ordinal));
        await blobs.DeleteFolderAsync("jobs/a_1", default);

        Assert.Empty(await blobs.ListAsync("jobs/a_1", default));
        Assert.Equal(outside, (await blobs.ListAsync("jobs", default)).Order(StringComparer.Ordinal));
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task A_blob_can_be_deleted_twice_and_then_created_again(StorageKind kind)
    {
        var blobs = await servers.NewBlobsAsync(kind);
        await blobs.WriteAsync("a/b", Noise(5), default);

        await blobs.DeleteAsync("a/b", default);
        await blobs.DeleteAsync("a/b", default);

        Assert.Null(await blobs.ReadAsync("a/b", default));
        Assert.True(await blobs.TryCreateAsync("a/b", Noise(6), default));
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres), On(StorageKind.Folder)]
    public async Task Clusters_in_one_storage_do_not_see_each_other_s_blobs(StorageKind kind)
    {
        var ours = await servers.NewBlobsAsync(kind);
        var theirs = await servers.NewBlobsAsync(kind);
        await ours.WriteAsync("a/b", Noise(5), default);

        Assert.Empty(await theirs.ListAsync("a", default));
        Assert.True(await theirs.TryCreateAsync("a/b", Noise(6), default));
        await theirs.DeleteAsync("a/b", default);

        Assert.Equal(Noise(5), await ReadAsync(ours, "a/b"));
    }

    private static async Task<byte[]> ReadAsync(IBlobStore blobs, string name) => (await blobs.ReadAsync(name, default))!.Value.ToArray();

    private static byte[] Noise(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }
}
