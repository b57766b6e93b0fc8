using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace EssGrid.Formats.Input;

/// <summary>
/// Parquet.Net reads metadata byte by byte and never looks for its end, so on a damaged file it loops for ever or overflows the
/// stack. This stream throws instead.
/// </summary>
internal sealed class ParquetGuard : MemoryStream
{
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";

    /// <summary>The footer's length, and the letters PAR1.</summary>
    private const int TailBytes = 8;

    private ParquetGuard(byte[] bytes, int start, int count)
        : base(bytes, start, count, writable: false)
    {
    }

    /// <summary>The library reads the footer from a copy, which cannot be guarded. So its reader is tried on a guarded one first.</summary>
    public static Stream Open(byte[] bytes)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan()[^TailBytes..]);
        using var footer = new ParquetGuard(bytes, bytes.Length - TailBytes - length, length);
        ReadMetadata(null, NewThriftReader(footer));
        return new ParquetGuard(bytes, 0, bytes.Length);
    }

    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return base.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadMetadata(FileMetaData? owner, [UnsafeAccessorType(ThriftReader)] object reader);
}
