using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Feeder;

/// <summary>The ranges of a feeder study, for its file and its package alike.</summary>
internal static class FeederRanges
{
    public const int MostYears = 60;
    public const int MostDays = 3660;
    public const int MostPatterns = 10;
    public const int MostStages = 8;
    public const int MostPvBuses = 1000;
    public const int MostBatteryBuses = 100;
    public const int MostOutages = 100;

    /// <summary>A per-unit value above these is in kW or in percent.</summary>
    public const double HighestLoad = 5;
    public const double HighestPv = 1.3;

    /// <summary>Of either sign.</summary>
    public const double LeastPowerFactor = 0.5;

    public static Interval PowerFactor { get; } = Interval.From(-1, 1);

    public static Interval LoadFactor { get; } = Interval.From(0, HighestLoad);

    public static Interval LoadVariation { get; } = Interval.From(0, 0.3);

    public static Interval Latitude { get; } = Interval.From(-90, 90);

    public static Interval PanelTemperatureC { get; } = Interval.From(-60, 100);

    public static Interval CycleLife { get; } = Interval.Any.AtLeast(365);

    public static Interval LargestSize { get; } = Interval.Positive.AtMost(1e7);

    public static Interval SizeStep { get; } = Interval.Any.AtLeast(0.001);

    public static Interval OutagesPerYear { get; } = Interval.From(0, 365);

    public static Interval RepairHours { get; } = Interval.Positive.AtMost(8760);

    public static Interval MinVoltagePu { get; } = Interval.From(0, 2);

    public static Interval MaxVoltagePu { get; } = Interval.Positive.AtMost(2);

    public static WholeRange Clusters { get; } = new(1, 365);

    public static WholeRange Particles { get; } = new(4, 500);

    public static WholeRange Generations { get; } = new(1, 1000);
}
