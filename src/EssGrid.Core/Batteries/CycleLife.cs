namespace EssGrid.Core.Batteries;

/// <summary>How many cycles of one depth wear a battery out.</summary>
/// <param name="Table">In order of depth. Empty unless <paramref name="Curve"/> is <see cref="CycleLifeCurve.Table"/>.</param>
public sealed record CycleLife(CycleLifeCurve Curve, ImmutableArray<CyclePoint> Table)
{
    public static CycleLife Of(CycleLifeCurve curve) => new(curve, []);

    /// <param name="depth">A share of the rated energy, above 0.</param>
    public double Cycles(double depth) => Curve switch
    {
        CycleLifeCurve.LeadAcid => 5112 + (depth * (-14122 + (depth * (12823 + (depth * (-5 - (3278 * depth))))))),
        CycleLifeCurve.Lithium => 4000 * Math.Pow(depth, -1.25),
        CycleLifeCurve.Liu2019 => Bell(depth, 23390, 0.6852, 3.949) + Bell(depth, 21830, 4.679, 8.114) + Bell(depth, 14580, -49.69, 105),
        _ => Interpolate(depth),
    };

    /// <summary>
    /// The share of the life that one cycle uses. Fitted curves stay finite at depth 0, where any ripple would count as a cycle,
    /// so below <paramref name="shallowDepth"/> wear falls to 0 in a straight line.
    /// </summary>
    public double Wear(double depth, double shallowDepth) =>
        depth < shallowDepth ? depth / shallowDepth / Cycles(shallowDepth) : 1 / Cycles(depth);

    private static double Bell(double depth, double height, double centre, double width) =>
        height * Math.Exp(-Math.Pow(((100 * depth) + 2 - centre) / width, 2));

    /// <summary>A power law between neighbouring rows. Beyond the table the lifetime throughput is that of its nearest row.</summary>
    private double Interpolate(double depth)
    {
        var above = 0;
        while (above < Table.Length && Table[above].Depth < depth)
        {
            above++;
        }

        var (low, high) = (Table[Math.Max(above - 1, 0)], Table[Math.Min(above, Table.Length - 1)]);
        var exponent = low.Depth == high.Depth ? -1 : Math.Log(high.Cycles / low.Cycles) / Math.Log(high.Depth / low.Depth);
        return high.Cycles * Math.Pow(depth / high.Depth, exponent);
    }
}

public readonly record struct CyclePoint(double Depth, double Cycles);

public enum CycleLifeCurve
{
    Table,

    /// <summary>Zhang et al. 2022, equation (14).</summary>
    LeadAcid,

    /// <summary>A round figure for lithium iron phosphate, from no one datasheet: 4,000 full cycles, and 9,500 at half depth.</summary>
    Lithium,

    /// <summary>Liu et al. 2019, Section 3.</summary>
    Liu2019,
}
