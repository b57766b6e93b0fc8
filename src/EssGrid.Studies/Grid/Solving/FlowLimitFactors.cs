using System.Numerics.Tensors;
using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>For each flow limit of a statement, what a MW at each bus adds to it. Worked out when first asked for, on any thread.</summary>
internal sealed class FlowLimitFactors(DcNetwork network, Statement statement)
{
    private readonly double[]?[] _factors = new double[statement.FlowLimits.Count][];

    public double[] this[int limit] => _factors[limit] ??= Combine(statement.FlowLimits[limit]);

    /// <summary>What a limit's sum comes to in an hour, at these flows by branch.</summary>
    public static double FlowMw(FlowLimit limit, HourlyTable flowsMw, int hour)
    {
        var sum = 0.0;
        foreach (var (branch, multiple) in limit.Branches)
        {
            sum += multiple * flowsMw[branch][hour];
        }

        return sum;
    }

    /// <summary>A quick test of all hours at once. False also where it cannot tell.</summary>
    public static bool IsPlainlyWithin(FlowLimit limit, HourlyTable flowsMw, double lowerMw, double upperMw) =>
        limit.Branches is [(var branch, 1)] && flowsMw.IsWithin(branch, lowerMw, upperMw);

    private double[] Combine(FlowLimit limit)
    {
        if (limit.Branches is [(var only, 1)])
        {
            return network.ShiftFactors(only);
        }

        var sum = new double[network.Network.Buses.Length];
        foreach (var (branch, multiple) in limit.Branches)
        {
            TensorPrimitives.MultiplyAdd(network.ShiftFactors(branch), multiple, sum, sum);
        }

        return sum;
    }
}
