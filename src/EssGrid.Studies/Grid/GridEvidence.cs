namespace EssGrid.Studies.Grid;

/// <summary>What one more MW would save, and cost: for a year, or with stages as present values over its life within the horizon.</summary>
/// <param name="Year">Of the stage that would buy it; null without stages.</param>
/// <param name="DurationHours">Where energy is sized separately, the duration that pays best.</param>
public sealed record MarginalValue(
    int? Year,
    string Site,
    int Bus,
    string Technology,
    double DurationHours,
    double ValuePerMw,
    double CostPerMw,
    double BuiltMw)
{
    /// <inheritdoc cref="PlannedBattery.Node"/>
    internal string? Node { get; init; }
}

/// <summary>Years in which the same storage serves the same grid. Costs are those of each such year, not discounted.</summary>
/// <param name="Stage">Counted from 1.</param>
/// <param name="Weight">The present value of 1 in each of the years, times the probability of their branch where the future forks.</param>
/// <param name="Investment">Batteries, their sites, and all else that is built.</param>
/// <param name="OperatingCost">With the risk premium, if there is one.</param>
public sealed record YearsOutcome(
    int Stage,
    int FirstYear,
    int LastYear,
    double Weight,
    double PowerMw,
    double EnergyMwh,
    double Investment,
    double OperatingCost,
    double OperatingCostWithoutStorage,
    Adequacy Adequacy,
    Adequacy AdequacyWithoutStorage)
{
    public double Cost => Investment + OperatingCost;

    /// <summary>That of the best plan of the alternatives alone.</summary>
    internal double InvestmentWithoutStorage { get; init; }

    internal double CostWithoutStorage => InvestmentWithoutStorage + OperatingCostWithoutStorage;

    /// <inheritdoc cref="PlannedBattery.Node"/>
    internal string? Node { get; init; }

    internal double Probability { get; init; } = 1;
}

/// <summary>The operating cost's mean, and its threshold and mean in the worst (1 − level) share of years.</summary>
public sealed record RiskOutcome(double Weight, double Level, double Mean, double ValueAtRisk, double Cvar, double CvarWithoutStorage);

/// <summary>
/// The plan's cost on paths that it was not fitted to, with a two-sided interval, and a one-sided bound on how much a better plan
/// could save.
/// </summary>
/// <param name="GapHigh">Relative to <paramref name="ExpectedCost"/>.</param>
/// <param name="Paths">The fresh paths that the plan was priced on.</param>
public sealed record ConfidenceBounds(
    double Level,
    double ExpectedCost,
    double ExpectedCostLow,
    double ExpectedCostHigh,
    double GapHigh,
    int Paths,
    int Replications);

/// <summary>The answer for one sample size.</summary>
public sealed record CountOutcome(
    int Count,
    double TotalCost,
    double LowerBound,
    double CostWithoutStorage,
    ImmutableArray<PlannedBattery> Plan,
    StochasticValue? Value,
    ConfidenceBounds? Confidence);

/// <summary>A few paths stood for many. <paramref name="CostOnAllPaths"/> is what their plan costs on the many.</summary>
public sealed record ReductionOutcome(int Paths, int Kept, double CostOnAllPaths);
