using System.Text.Json.Serialization;

namespace EssGrid.Core.Networks;

/// <summary>The elements of a network that are in service. Branches and generators name buses by their index in <see cref="Buses"/>.</summary>
public sealed record Network(
    string Name,
    double BaseMva,
    ImmutableArray<Bus> Buses,
    ImmutableArray<Branch> Branches,
    ImmutableArray<Generator> Generators)
{
    /// <summary>Null where there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableArray<DcLine>? DcLines { get; init; }

    /// <summary>More than a generator with no limit could place, and than a load with none could draw from the others.</summary>
    internal double AmpleMw() =>
        1 + (2 * (Buses.Sum(bus => Math.Abs(bus.LoadMw) + Math.Abs(bus.ShuntMw)) + (DcLines ?? []).Sum(line => line.LossMw)
            + Generators.Sum(unit => unit.MinMw > double.MinValue ? Math.Abs(unit.MinMw) : Generators.Sum(LimitedMw))));

    private static double LimitedMw(Generator unit) => unit.HasNoLimit ? 0 : Math.Abs(unit.MaxMw);
}

/// <param name="Number">The bus's number in the network file, by which users know it.</param>
public sealed record Bus(int Number, double LoadMw)
{
    public double LoadMvar { get; init; }

    /// <summary>What the shunt consumes at 1 p.u. (MATPOWER's <c>Gs</c>).</summary>
    public double ShuntMw { get; init; }

    /// <summary>What the shunt injects at 1 p.u. (MATPOWER's <c>Bs</c>).</summary>
    public double ShuntMvar { get; init; }

    public int Area { get; init; } = 1;

    public double BaseKv { get; init; }

    public double VoltagePu { get; init; } = 1;

    public bool IsReference { get; init; }
}

public sealed record Branch(int From, int To, double ReactancePu)
{
    public double ResistancePu { get; init; }

    public double ChargingPu { get; init; }

    /// <summary>Null where the flow is unlimited.</summary>
    public double? RatingMw { get; init; }

    /// <summary>The off-nominal turns ratio; 1 for a line.</summary>
    public double Tap { get; init; } = 1;

    public double ShiftDegrees { get; init; }
}

/// <summary>A line whose flow is chosen. What arrives is what is sent × (1 − <see cref="LossShare"/>) − <see cref="LossMw"/>.</summary>
/// <param name="MinMw">The least that is sent; negative where it may run backwards.</param>
public sealed record DcLine(int From, int To, double MinMw, double MaxMw)
{
    public double LossMw { get; init; }

    public double LossShare { get; init; }
}

/// <param name="MaxMw">The largest double where there is no limit; likewise the least for <paramref name="MinMw"/>.</param>
/// <param name="Cost">Null where the file gives no costs.</param>
public sealed record Generator(int Bus, double MinMw, double MaxMw, CostCurve? Cost)
{
    /// <summary>The output in the file's base case.</summary>
    public double OutputMw { get; init; }

    public double OutputMvar { get; init; }

    /// <summary>Whether it regulates the voltage of its bus, so that its reactive output is not given.</summary>
    public bool HoldsVoltage { get; init; }

    internal bool HasNoLimit => MaxMw == double.MaxValue;
}

/// <summary>Cost per hour of an output P in MW: the polynomial, or the line through <paramref name="Points"/> where there are any.</summary>
public sealed record CostCurve(double Constant, double Linear, double Quadratic, ImmutableArray<CostPoint> Points);

public readonly record struct CostPoint(double OutputMw, double CostPerHour);
