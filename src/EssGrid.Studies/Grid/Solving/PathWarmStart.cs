using System.Runtime.InteropServices;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>All that is kept of a path between solves: its basis, which also says what is screened in, and the price of its quota.</summary>
internal sealed class PathWarmStart : IWarmStart
{
    private ulong[]? _basis;

    public int Bytes => 64 + (sizeof(ulong) * (_basis?.Length ?? 0));

    /// <summary>Null where the quota binds, and NaN before the first solve.</summary>
    public double? QuotaPrice { get; set; } = double.NaN;

    /// <summary>A start for another path.</summary>
    public PathWarmStart Copy() => new() { _basis = _basis?.ToArray() };

    /// <summary>A second start for the same path.</summary>
    public PathWarmStart Clone() => new() { _basis = _basis?.ToArray(), QuotaPrice = QuotaPrice };

    public static PathWarmStart Unpack(byte[] packed) => new()
    {
        QuotaPrice = packed[0] == 0 ? null : BitConverter.ToDouble(packed, 1),
        _basis = MemoryMarshal.Cast<byte, ulong>(packed.AsSpan(1 + sizeof(double))).ToArray(),
    };

    public byte[]? Pack() => _basis is null
        ? null
        : [(byte)(QuotaPrice is null ? 0 : 1), .. BitConverter.GetBytes(QuotaPrice ?? 0), .. MemoryMarshal.AsBytes(_basis.AsSpan())];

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
