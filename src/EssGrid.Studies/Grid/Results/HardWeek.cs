using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Seven days of one scenario.</summary>
/// <param name="Hour">Its first, within the period.</param>
/// <param name="Hourly">For each tally that is hourly, the week's hours.</param>
internal sealed record HardWeek(int Period, int Hour, Dictionary<Tally, double[]> Hourly)
{
    /// <summary>Weeks are compared by their unserved load, and then by the demand that wind and sun leave.</summary>
    public (double UnservedMwh, double ResidualMwh) Hardness => HardnessOf(Hourly, 0);

    /// <summary>The hardest run of seven days from midnight; null where no period is long.</summary>
    /// <param name="byHour">Over the whole path.</param>
    public static HardWeek? Find(GridModel model, Dictionary<Tally, double[]> byHour)
    {
        if (!model.HasLongPeriods)
        {
            return null;
        }

        var starts = model.Layout.Periods.SelectMany((period, index) =>
            Enumerable.Range(0, Math.Max(0, period.Hours - GridModel.HoursOfWeek + HistoryDay.Hours) / HistoryDay.Hours)
                .Select(day => (Period: index, Hour: day * HistoryDay.Hours)));
        var (period, hour) = starts.MaxBy(start => HardnessOf(byHour, model.Layout.Start(start.Period) + start.Hour));
        var first = model.Layout.Start(period) + hour;
        var hourly = byHour.Where(tally => tally.Key.IsHourly);
        return new(period, hour, hourly.ToDictionary(tally => tally.Key, tally => tally.Value[first..(first + GridModel.HoursOfWeek)]));
    }

    private static (double UnservedMwh, double ResidualMwh) HardnessOf(Dictionary<Tally, double[]> byHour, int first)
    {
        double Sum(Tally tally) => byHour.GetValueOrDefault(tally, []).Skip(first).Take(GridModel.HoursOfWeek).Sum();
        return (Math.Round(Sum(Tally.Unserved), 2), Sum(Tally.Demand) - Sum(Tally.Wind) - Sum(Tally.Solar));
    }
}
