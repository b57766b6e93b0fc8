using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Grains.Storage;

/// <summary>
/// The frame of a binary blob: four letters, a version, the content, and a CRC-32C of all that. Numbers are little-endian.
/// </summary>
/// <param name="What">What the blob is, in a user's words.</param>
internal sealed record StoredFormat(string Letters, int Version, string What)
{
    private const int FrameBytes = 12;

    public static void RefuseNewer(string what, int found, int known)
    {
        if (found > known)
        {
            throw new JobException(
                JobFault.Failed,
                $"{what} has format version {found}, and this EssGrid reads up to version {known}. Upgrade EssGrid.");
        }
    }

    public ReadOnlyMemory<byte> Write(Action<BinaryWriter> content)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Encoding.ASCII.GetBytes(Letters));
        writer.Write(Version);
        content(writer);
        writer.Write(Checksum(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }

    /// <returns>Null for a damaged blob, such as one that a power cut left empty.</returns>
    public T? Read<T>(ReadOnlyMemory<byte> blob, Func<BinaryReader, T> content)
        where T : class
    {
        var bytes = blob.Span;
        if (bytes.Length < FrameBytes || !Ascii.Equals(bytes[..4], Letters))
        {
            return null;
        }

        RefuseNewer(What, BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]), Version);
        if (BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]) != Checksum(bytes[..^4]))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes[8..^4].ToArray()));
        return content(reader);
    }

    public static void WriteRows(BinaryWriter writer, double[][] rows)
    {
        writer.Write7BitEncodedInt(rows.Length);
        foreach (var row in rows)
        {
            writer.Write7BitEncodedInt(row.Length);
            writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }
    }

    public static double[][] ReadRows(BinaryReader reader)
    {
        var rows = new double[reader.Read7BitEncodedInt()][];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[reader.Read7BitEncodedInt()];
            reader.ReadExactly(MemoryMarshal.AsBytes(rows[i].AsSpan()));
        }

        return rows;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (var last in bytes[(bytes.Length & ~7)..])
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return ~sum;
    }
}
