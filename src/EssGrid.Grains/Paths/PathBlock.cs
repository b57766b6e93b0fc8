using EssGrid.Grains.Storage;

namespace EssGrid.Grains.Paths;

/// <summary>The stored form of sample paths. Block <c>b</c> holds paths <c>16 b</c> to <c>16 b + 15</c>.</summary>
internal static class PathBlock
{
    public const int Size = 16;

    private static readonly StoredFormat Format = new("ESSP", 1, "A block of sample paths");

    public static ReadOnlyMemory<byte> Write(double[][] paths) => Format.Write(writer => StoredFormat.WriteRows(writer, paths));

    /// <returns>Null where the block is missing or damaged.</returns>
    public static double[][]? Read(ReadOnlyMemory<byte>? blob) => blob is { } bytes ? Format.Read(bytes, StoredFormat.ReadRows) : null;
}
