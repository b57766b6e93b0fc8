namespace EssGrid.Studies.Grid.Reliability;

/// <summary>How often and how far the grid falls short of its load, on fresh draws. With stages, in the last year.</summary>
/// <param name="Draws">The years that each system was run through.</param>
/// <param name="IsPrecise">Whether the tolerance was met before the draws ran out.</param>
/// <param name="CapacityCreditMw">NaN where it has no meaning, as where the system without the plan is never short.</param>
internal sealed record ReliabilityOutcome(Shortfalls WithPlan, Shortfalls WithoutStorage, int Draws, bool IsPrecise, double CapacityCreditMw);

/// <summary>One system's expected shortages in a year. All are NaN or null where it cannot balance in some draw.</summary>
/// <param name="UnservedByHourMwh">What each hour of a path adds to <paramref name="UnservedMwh"/>.</param>
internal sealed record Shortfalls(Estimate LossOfLoadHours, Estimate LossOfLoadDays, Estimate UnservedMwh, double[]? UnservedByHourMwh);

/// <param name="Error">The standard error.</param>
internal sealed record Estimate(double Mean, double Error);
