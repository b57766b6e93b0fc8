using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

public sealed record ConsumerResult : StudyResult
{
    /// <summary>The best candidate of all types.</summary>
    public required Design Best { get; init; }

    /// <summary>The best size on or off the grid. Like <see cref="Deterministic"/>, null if the study stopped before it.</summary>
    public required Design? Exact { get; init; }

    public required MeanDayDesign? Deterministic { get; init; }

    public required ImmutableArray<TypeFinding> Batteries { get; init; }

    public required ImmutableArray<Design> Candidates { get; init; }

    /// <summary>The best candidate that builds something, which the details show even where it loses money.</summary>
    public required Design? Shown { get; init; }

    /// <summary>Of <see cref="Best"/>; null where that is to build nothing.</summary>
    public required Finance? Finance { get; init; }

    /// <summary>The profit of <see cref="Best"/> on every real day, where the scenarios are clusters.</summary>
    public required double? RealDaysProfit { get; init; }

    /// <summary>A year's bill on the real days, without a battery and with <see cref="Best"/>.</summary>
    public required ImmutableArray<BillPart> Bill { get; init; }

    public required ImmutableArray<MonthlyPeak> Peaks { get; init; }

    /// <summary>The months behind the year's bill. Empty where one day stands for every day.</summary>
    public ImmutableArray<BilledMonth> Months { get; init; } = [];

    public required ScenarioUnit ScenarioUnit { get; init; }

    /// <summary>The capacities, at the type and power of <see cref="Shown"/>, for which each scenario has a profit.</summary>
    public required ImmutableArray<double> ScenarioEnergiesKwh { get; init; }

    public required ImmutableArray<ScenarioFinding> Scenarios { get; init; }

    public required ImmutableArray<ClusterFinding> Clusters { get; init; }
}

/// <param name="Battery">Null for building nothing.</param>
/// <param name="ExpectedProfit">Equation (16): the present value of the savings over the battery's life, less investment and upkeep.</param>
public sealed record Design(string? Battery, double PowerKw, double EnergyKwh, double ExpectedProfit)
{
    public static Design Nothing { get; } = new(null, 0, 0, 0);
}

/// <param name="Design">The candidate that is best on the mean day, priced on all scenarios.</param>
/// <param name="MeanDayProfit">What the mean day promises for it.</param>
public sealed record MeanDayDesign(Design Design, double MeanDayProfit);

public sealed record TypeFinding(string Battery, Design Best, Design? Exact, MeanDayDesign? Deterministic);

/// <summary>Yearly amounts are at today's prices. The payback and the rate of return let them grow with inflation.</summary>
public sealed record Finance(
    double Investment,
    double SavingPerYear,
    double UpkeepPerYear,
    double NetPresentValue,
    double? PaybackYears,
    double? DiscountedPaybackYears,
    double? InternalRateOfReturn,
    double CyclesPerYear,
    ImmutableArray<double> PresentValueByYear);

/// <param name="Charge">The name of a demand charge.</param>
public sealed record BillPart(BillItem Item, string? Charge, double Before, double After);

public enum BillItem
{
    Energy,
    Demand,
    Fixed,
    PvSales,
}

/// <param name="Month">As <c>yyyy-MM</c>.</param>
/// <param name="Days">How many of its days were valued.</param>
/// <param name="Weight">How many of a year's 12 months it stands for.</param>
/// <param name="BorrowedFrom">Where the meter did not cover it: the month whose days it repeats, under its own tariff.</param>
public sealed record BilledMonth(string Month, int Days, double Weight, string? BorrowedFrom);

public sealed record MonthlyPeak(string Month, string Charge, double BeforeKw, double AfterKw);

public enum ScenarioUnit
{
    Cluster,
    Day,
    Month,
}

/// <param name="Profit">Of <see cref="ConsumerResult.Best"/>, were the whole life like this scenario.</param>
/// <param name="Profits">One for each of <see cref="ConsumerResult.ScenarioEnergiesKwh"/>.</param>
public sealed record ScenarioFinding(
    string Name, double Probability, double Profit, ImmutableArray<double> Profits, ImmutableArray<DayOperation> Days);

/// <summary>One day, step by step.</summary>
/// <param name="BatteryKw">Positive when charging.</param>
/// <param name="StoredKwh">At the end of each step, the unusable bottom of the battery included.</param>
public sealed record DayOperation(
    DateOnly? Date,
    double[] LoadKw,
    double[] PvKw,
    double[] BuyPerKwh,
    double[] PvUsedKw,
    double[] BoughtKw,
    double[] BatteryKw,
    double[] StoredKwh)
{
    /// <summary>PV that is neither used nor sold, since selling it would cost money.</summary>
    public double[] PvCurtailedKw { get; init; } = new double[PvKw.Length];
}

/// <param name="Series">"load" or "PV".</param>
/// <param name="Index">The Calinski-Harabasz index of each count that was tried.</param>
public sealed record ClusterFinding(
    string Series, ImmutableArray<double[]> CentresKw, ImmutableArray<double> Probabilities, ImmutableArray<CountIndex> Index);

public sealed record CountIndex(int Clusters, double Gmm, double Kmeans);
