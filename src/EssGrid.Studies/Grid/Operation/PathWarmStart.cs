using System.Runtime.InteropServices;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>All that is kept of a path between solves: its basis, which also says what is screened in, and the price of its renewable share.</summary>
internal sealed class PathWarmStart : IWarmStart
{
    private ulong[]? _basis;

    public int Bytes => 64 + (sizeof(ulong) * (_basis?.Length ?? 0));

    /// <summary>Null where the share binds, and NaN before the first solve.</summary>
    public double? RenewablePrice { get; set; } = double.NaN;

    /// <summary>A start for another path.</summary>
    public PathWarmStart Copy() => new() { _basis = _basis?.ToArray() };

    public static PathWarmStart Unpack(byte[] packed) => new()
    {
        RenewablePrice = packed[0] == 0 ? null : BitConverter.ToDouble(packed, 1),
        _basis = MemoryMarshal.Cast<byte, ulong>(packed.AsSpan(1 + sizeof(double))).ToArray(),
    };

    public byte[]? Pack() => _basis is null
        ? null
        : [(byte)(RenewablePrice is null ? 0 : 1), .. BitConverter.GetBytes(RenewablePrice ?? 0), .. MemoryMarshal.AsBytes(_basis.AsSpan())];

    public void Keep(Basis basis) => _basis = basis.Pack(_basis);

    public void Restore(Basis basis, int keys)
    {
        if (_basis is null)
        {
            basis.Reset(keys);
        }
        else
        {
            basis.Unpack(keys, _basis);
        }
    }
}
