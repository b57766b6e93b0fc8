using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid;

/// <summary>What a study with long periods has to tell besides.</summary>
/// <param name="FirstDay">As in <see cref="GridScenarios.FirstDay"/>.</param>
/// <param name="PriceDurations">From the year's dearest hour to its cheapest, in even steps; empty where there are no prices.</param>
internal sealed record Chronology(DateOnly? FirstDay, ReportedWeek HardestWeek, double[] PriceDurations, double[] PriceDurationsWithoutStorage)
{
    /// <summary>Null where it would be too large.</summary>
    public ReportedSchedule? Schedule { get; init; }
}

/// <param name="Hour">Its first, within the period.</param>
/// <param name="Hourly">By the names of the dispatch table's columns.</param>
internal sealed record ReportedWeek(string Scenario, int Period, int Hour, Dictionary<string, double[]> Hourly)
{
    /// <summary>Whether its year lacks the 29 February that the study's layout has.</summary>
    public bool IsCommonYear { get; init; }
}

/// <summary>What each piece of equipment does in every hour of one scenario.</summary>
internal sealed record ReportedSchedule(string Scenario, PathLayout Layout, ImmutableArray<(string Name, double[] Values)> Columns);
