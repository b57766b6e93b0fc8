using System.Numerics;

namespace EssGrid.Core.Networks;

/// <summary>Power that a plant feeds in at one bus, hour by hour. A negative figure draws power.</summary>
/// <param name="Bus">An index into <see cref="Network.Buses"/>.</param>
public sealed record Injection(int Bus, double[] Mw, double[] Mvar);

/// <summary>The load flows of some hours. Every figure of an hour that did not converge is NaN.</summary>
public sealed class RadialFlows(int hours)
{
    public double[] SubstationMw { get; } = new double[hours];

    public double[] SubstationMvar { get; } = new double[hours];

    /// <summary>What the branches' resistances dissipate.</summary>
    public double[] LossMw { get; } = new double[hours];

    public double[] MinVoltagePu { get; } = new double[hours];

    public double[] MaxVoltagePu { get; } = new double[hours];

    /// <summary>By hour and bus, where they were asked for. The angles leave out phase shifts, which in a tree move no power.</summary>
    public Complex[,]? VoltagesPu { get; init; }

    /// <summary>False where the sweep found no solution, which in practice means more load than the feeder can carry.</summary>
    public bool Converged(int hour) => !double.IsNaN(SubstationMw[hour]);
}
