using EssGrid.Core.Economics;
using EssGrid.Studies.Consumer;

namespace EssGrid.Formats.Tariffs;

/// <param name="Sell">Null where the rate states no price for exports.</param>
/// <param name="SmallestPeakKw">With <paramref name="LargestPeakKw"/>, the customers to whom the rate is open.</param>
internal sealed record UrdbRate(
    string Name,
    TimeOfUse Buy,
    TimeOfUse? Sell,
    ImmutableArray<DemandCharge> DemandCharges,
    double FixedPerYear,
    double? DemandWindowMinutes,
    UrdbMetering Metering,
    bool IsInDollars,
    double? SmallestPeakKw,
    double? LargestPeakKw);

/// <summary>How a rate pays for PV: its <c>dgrules</c>.</summary>
internal enum UrdbMetering
{
    /// <summary>Purchases and sales are netted at each instant. It is also taken where a rate does not say.</summary>
    NetBillingInstantaneous,

    NetBillingHourly,

    /// <summary>A month's exports are taken off its purchases.</summary>
    NetMetering,

    BuyAllSellAll,
}
