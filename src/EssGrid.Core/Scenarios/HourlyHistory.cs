namespace EssGrid.Core.Scenarios;

/// <summary>Whole days on which every series was observed. Days may be missing; none occurs twice.</summary>
public sealed record HourlyHistory(ImmutableArray<string> Series, ImmutableArray<HistoryDay> Days);

/// <param name="Values">Each series in turn, 24 hours from midnight.</param>
public sealed record HistoryDay(DateOnly Date, ImmutableArray<double> Values)
{
    public const int Hours = 24;

    public double At(int series, int hour) => Values[(series * Hours) + hour];
}
