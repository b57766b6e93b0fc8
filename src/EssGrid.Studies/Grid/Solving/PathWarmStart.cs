using System.Runtime.InteropServices;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// All that is kept of a path between solves: its basis, which also says what is screened in, the flow limits that it watches, and the
/// price of its quota.
/// </summary>
internal sealed class PathWarmStart : IWarmStart
{
    private const int HeadBytes = 1 + sizeof(double) + sizeof(int);

    private ulong[]? _basis;
    private int[] _watched = [];

    public int Bytes => 96 + (sizeof(ulong) * (_basis?.Length ?? 0)) + (sizeof(int) * _watched.Length);

    /// <summary>Null where the quota binds, and NaN before the first solve.</summary>
    public double? QuotaPrice { get; set; } = double.NaN;

    /// <summary>A start for another path.</summary>
    public PathWarmStart Copy() => new() { _basis = _basis?.ToArray(), _watched = _watched };

    /// <summary>A second start for the same path.</summary>
    public PathWarmStart Clone() => new() { _basis = _basis?.ToArray(), _watched = _watched, QuotaPrice = QuotaPrice };

    public static PathWarmStart Unpack(byte[] packed)
    {
        var watchedBytes = sizeof(int) * BitConverter.ToInt32(packed, 1 + sizeof(double));
        return new()
        {
            QuotaPrice = packed[0] == 0 ? null : BitConverter.ToDouble(packed, 1),
            _watched = MemoryMarshal.Cast<byte, int>(packed.AsSpan(HeadBytes, watchedBytes)).ToArray(),
            _basis = MemoryMarshal.Cast<byte, ulong>(packed.AsSpan(HeadBytes + watchedBytes)).ToArray(),
        };
    }

    public byte[]? Pack() => _basis is null
        ? null
        :
        [
            (byte)(QuotaPrice is null ? 0 : 1),
            .. BitConverter.GetBytes(QuotaPrice ?? 0),
            .. BitConverter.GetBytes(_watched.Length),
            .. MemoryMarshal.AsBytes(_watched.AsSpan()),
            .. MemoryMarshal.AsBytes(_basis.AsSpan()),
        ];

    public void Keep(WatchList watches)
    {
        _basis = watches.Basis.Pack(_basis);
        _watched = watches.Pack();
    }

    public void Restore(WatchList watches)
    {
        watches.Unpack(_watched);
        if (_basis is null)
        {
            watches.Basis.Reset(watches.Keys);
        }
        else
        {
            watches.Basis.Unpack(watches.Keys, _basis);
        }
    }
}
