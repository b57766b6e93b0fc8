using System.Numerics.Tensors;
using EssGrid.Core.Networks;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>Lower − upgrade ≤ a branch's flow + a share of the flow of one that is lost ≤ upper + upgrade, in every hour.</summary>
/// <param name="network">It gives the shift factors when they are first asked for, on any thread.</param>
internal sealed class FlowLimit(DcNetwork network, int id, int branch, double lowerMw, double upperMw)
{
    /// <summary>Its number among the <see cref="LineLimits"/>.</summary>
    public int Id => id;

    public int Branch => branch;

    public double LowerMw => lowerMw;

    public double UpperMw => upperMw;

    /// <summary>The capacity that widens it.</summary>
    public int? Upgrade { get; init; }

    /// <summary>Null where it holds with every branch in service.</summary>
    public Threat? After { get; init; }

    /// <summary>What a MW at each bus adds to its flow.</summary>
    public double[] ShiftFactors => field ??= Combine();

    public (double LowerMw, double UpperMw) At(ReadOnlySpan<double> capacities) =>
        Upgrade is { } added ? (lowerMw - capacities[added], upperMw + capacities[added]) : (lowerMw, upperMw);

    /// <param name="flowsMw">By branch.</param>
    public double FlowMw(HourlyTable flowsMw, int hour) =>
        After is { } after ? flowsMw[branch][hour] + (after.Share * flowsMw[after.Lost][hour]) : flowsMw[branch][hour];

    private double[] Combine()
    {
        if (After is not { } after)
        {
            return network.ShiftFactors(branch);
        }

        var factors = new double[network.Network.Buses.Length];
        TensorPrimitives.MultiplyAdd(network.ShiftFactors(after.Lost), after.Share, network.ShiftFactors(branch), factors);
        return factors;
    }
}

/// <summary>An outage, as another branch feels it.</summary>
/// <param name="Share">Of the lost branch's flow.</param>
/// <param name="ReachMw">The most that this share can be, while the lost branch was within its own limits.</param>
internal readonly record struct Threat(int Lost, double Share, double ReachMw);
