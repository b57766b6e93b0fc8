using System.Globalization;
using EssGrid.Core.Scenarios;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;

namespace EssGrid.Reports.Grid;

/// <summary>One period of a path as days, with their dates where those are known. Values are given for every hour of the path.</summary>
/// <param name="start">The hour of the path at which the period starts.</param>
internal sealed class Calendar(DateOnly? firstDay, int start, int hours, double hourWeight)
{
    /// <summary>The middle of each hour of a day.</summary>
    public static double[] Hours { get; } = [.. Enumerable.Range(0, HistoryDay.Hours).Select(hour => hour + 0.5)];

    /// <summary>The middle of each day, in days from the period's start.</summary>
    public double[] Days { get; } = [.. Enumerable.Range(0, hours).Chunk(HistoryDay.Hours).Select((_, day) => day + 0.5)];

    public Axis Axis => Axis.Days(firstDay) with { Range = (0, Days.Length) };

    public double HourWeight => hourWeight;

    /// <param name="isCommonYear">Whether it is to lack the 29 February that the paths' first year has.</param>
    public static Calendar Of(GridResult result, int period, bool isCommonYear = false) => new(
        result.Chronology?.FirstDay?.AddYears(isCommonYear ? 1 : 0),
        result.Layout.Start(period),
        result.Layout.Periods[period].Hours,
        result.Layout.HourWeight(period));

    public static Calendar OfLongestPeriod(GridResult result) => Of(result, result.Layout.Periods.Index().MaxBy(period => period.Item.Hours).Index);

    public string Name(int day) => firstDay?.AddDays(day).ToString("d MMMM", CultureInfo.InvariantCulture) ?? $"day {Figures.Label(day + 1)}";

    public double[] DailyMeans(IReadOnlyList<double> values) => [.. ByDay(values).Select(day => day.Average())];

    public double[] DailySums(IReadOnlyList<double> values) => [.. ByDay(values).Select(day => day.Sum())];

    public double[] SumsByTimeOfDay(IReadOnlyList<double> values) => [.. ByTimeOfDay(values).Select(hour => hour.Where(double.IsFinite).Sum())];

    public HeatMap ByHourAndDay(string title, Axis value, double[] values) => new(title, Axis, Axis.Hours(), value, Days, Hours, ByTimeOfDay(values));

    private IEnumerable<double[]> ByDay(IReadOnlyList<double> values) => values.Skip(start).Take(hours).Chunk(HistoryDay.Hours);

    /// <summary>NaN past the end of a last day that is not whole.</summary>
    private double[][] ByTimeOfDay(IReadOnlyList<double> values)
    {
        var days = ByDay(values).ToList();
        return [.. Hours.Select((_, hour) => days.Select(day => hour < day.Length ? day[hour] : double.NaN).ToArray())];
    }
}
