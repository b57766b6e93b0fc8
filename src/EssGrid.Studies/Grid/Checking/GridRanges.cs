using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>The ranges of a grid study, for its files and its package alike.</summary>
internal static class GridRanges
{
    public const double MostMw = 1e7;
    public const int MostTechnologies = 100;
    public const int MostStages = 50;
    public const int MostNodes = 500;
    public const int MostYears = 100;
    public const int MostPeriods = 366;
    public const int MostHours = 8784;
    public const int MostPaths = 100_000;
    public const int MostCounts = 20;
    public const int MostReplicatedPaths = 100_000;

    /// <summary>The console holds given paths whole, and uploads them as text.</summary>
    public const int MostGivenValues = 50_000_000;

    /// <summary>Drawn paths are stored, at 8 bytes a value, and each has a warm start that grows with its hours.</summary>
    public const long MostDrawnHours = 50_000_000;

    /// <summary>Reduction compares every path with every other.</summary>
    public const int MostPathsToReduce = 5000;

    public static Interval Mw { get; } = Interval.From(0, MostMw);

    /// <summary>Of a MW of line rating, of a kW of generation, or of a site.</summary>
    public static Interval AnnualCost { get; } = Interval.From(0, 1e12);

    public static WholeRange MaxSites { get; } = new(0, 1_000_000);

    public static Interval Probability { get; } = Interval.Any.AtLeast(1e-6).AtMost(1);

    public static Interval Co2PricePerT { get; } = Interval.From(0, 1e9);

    public static Interval Gap { get; } = Interval.Any.AtLeast(1e-9).Below(1);

    public static Interval Tolerance { get; } = Interval.Positive.Below(1);

    public static Interval RiskLevel { get; } = Interval.From(0, 0.9999);

    public static Interval ConfidenceLevel { get; } = Interval.From(0.5, 0.9999);

    public static WholeRange Replications { get; } = new(3, 100);

    public static WholeRange PathsOfReplication { get; } = new(2, 10_000);

    public static WholeRange Year { get; } = new(0, 9999);

    public static Interval FixedDurationHours { get; } = Interval.Positive.AtMost(8760);

    /// <summary>Either end of a range of durations.</summary>
    public static Interval FreeDurationHours { get; } = Interval.Positive.AtMost(168);

    public static Interval LifeYears { get; } = Interval.From(1, 200);

    public static Interval SelfDischargePerDay { get; } = Interval.From(0, 0.99);

    /// <summary>Load may grow past the network file's, but a value above 10 is in MW or in percent.</summary>
    public static Interval Load { get; } = Interval.From(0, 10);

    public static Interval Availability { get; } = Interval.Fraction;

    public static Interval Inflow { get; } = Interval.From(0, 1000);

    public static Interval CostFactor { get; } = Interval.From(-1e9, 1e9);

    public static Interval Co2TPerMwh { get; } = Interval.From(-10, 10);

    public static Interval EnergyMwh { get; } = Interval.From(0, 1e10);

    /// <summary>Of the storage that exists.</summary>
    public static Interval UnitEfficiency { get; } = Interval.From(0.01, 1);

    public static Interval RampMwPerH { get; } = Interval.From(0, 1e12);

    public static Interval NoLoadCostPerH { get; } = Interval.From(-1e12, 1e12);

    public static Interval StartCost { get; } = Interval.From(0, 1e12);

    public static Interval ForcedOutageRate { get; } = Interval.From(0, 0.99);

    public static Interval RepairHours { get; } = Interval.From(1, 100_000);

    public static WholeRange OutageDraws { get; } = new(0, MostPaths);

    public static WholeRange AdequacyDraws { get; } = new(2, 1_000_000);

    /// <summary>The least time for which a unit stays on, or off.</summary>
    public static Interval HeldHours { get; } = Interval.From(0, 1000);
}
