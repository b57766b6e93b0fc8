using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Grid.Scenarios;

/// <summary>
/// Where a study has years of both lengths, its layout is a leap year's. A common year is operated on its own hours alone, and wherever
/// it stands beside the others, its 28 February stands for the 29th too.
/// </summary>
internal static class LeapDay
{
    public const int HoursWithout = 365 * HistoryDay.Hours;
    public const int HoursWith = HoursWithout + HistoryDay.Hours;

    private const int FirstHour = (31 + 28) * HistoryDay.Hours;

    /// <param name="series">Any number of them, end to end.</param>
    public static double[] Insert(double[] series) =>
        [.. series.Chunk(HoursWithout).SelectMany(year => year[..FirstHour].Concat(year[(FirstHour - HistoryDay.Hours)..]))];

    /// <inheritdoc cref="Insert" path="/param"/>
    public static double[] Remove(double[] series) =>
        [.. series.Chunk(HoursWith).SelectMany(year => year[..FirstHour].Concat(year[(FirstHour + HistoryDay.Hours)..]))];

    /// <summary>The hours of a leap year that an hour of a common year stands for.</summary>
    public static int[] HoursOf(int hour) =>
        hour < FirstHour - HistoryDay.Hours ? [hour] : hour < FirstHour ? [hour, hour + HistoryDay.Hours] : [hour + HistoryDay.Hours];
}
