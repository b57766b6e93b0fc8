using EssGrid.Core.Scenarios;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>Charts over the hours of a path, with a panel for each period. One that is longer than a week is shown by its days.</summary>
internal sealed class HourlyExhibits(GridResult result, GridTerms terms)
{
    // Past these a chart is no longer legible, and the page no longer small.
    private const int MostPeriods = 12;
    private const int MostHours = 168;
    private const int MostSeries = 6;
    private const int MostPaths = 10;

    private PathLayout Layout => result.Layout;

    public Section? ChargeAndDischarge()
    {
        if (!result.Dispatch.Any(hour => hour.DischargeMw > 0))
        {
            return null;
        }

        var chart = ByPeriod("All batteries together, mean of the scenarios", new Axis("Power", "MW"), (x, shown) =>
        [
            new Columns("Discharge", x, shown(result.Dispatch.Select(hour => hour.DischargeMw))) { Colour = Colour.Blue },
            new Columns("Charge", x, shown(result.Dispatch.Select(hour => -hour.ChargeMw))) { Colour = Colour.Yellow },
        ]);
        var dischargedMwh = Layout.Periods
            .Select((period, index) =>
                Layout.HourWeight(index) * result.Dispatch.Slice(Layout.Start(index), period.Hours).Sum(hour => hour.DischargeMw))
            .Sum();
        var peak = result.Dispatch.MaxBy(hour => hour.DischargeMw)!;
        var source = result.ChargesFromGrid ? "the grid" : "their solar farms";
        var subject = result.HasExistingStorage ? "The storage that exists and the new batteries" : $"The batteries charge from {source} and";
        var point = $"{(result.Plan.IsEmpty ? "The batteries that exist" : subject)} deliver {Mwh(dischargedMwh)} a year. "
            + $"Their mean output peaks at {Mw(peak.DischargeMw)}, {When(peak)}.";
        return new("When the batteries work", terms.YearNote + point, chart);
    }

    public Section? NetLoad()
    {
        if (result.Dispatch.IsEmpty)
        {
            return null;
        }

        var chart = ByPeriod("Net load, mean of the scenarios", new Axis("Net load", "MW"), (x, shown) =>
        {
            var without = new Line("Without storage", x, shown(result.Dispatch.Select(hour => hour.NetLoadWithoutStorageMw))) { Colour = Colour.Orange };
            var with = new Line("With this plan", x, shown(result.Dispatch.Select(hour => hour.NetLoadMw))) { Colour = Colour.Blue };
            return result.Plan.IsEmpty ? [without] : terms.HasBaseline ? [without, with] : [with];
        });
        var (before, after) = (Mw(result.Dispatch.Max(hour => hour.NetLoadWithoutStorageMw)), Mw(result.Dispatch.Max(hour => hour.NetLoadMw)));
        var point = "Net load is the demand that wind, sun, water and batteries leave to thermal units. "
            + (before == after || !terms.HasBaseline
                ? $"Its mean peaks at {after}."
                : $"Its mean peaks at {after} with this plan, against {before} without it.");
        return new("Net load", terms.YearNote + point, [chart, .. ReservoirLevels()]);
    }

    public Section? SamplePaths()
    {
        if (result.SamplePaths.IsEmpty)
        {
            return null;
        }

        var (shown, all) = (Math.Min(result.SamplePaths.Length, MostPaths), result.Scenarios.Length - result.RepeatedPaths);
        var point = $"Each scenario is one sample path of {Count(Layout.Hours(), "hour")}, which stands for a year. "
            + (result.RepeatedPaths > 0 ? "A path is repeated with other outages. " : "")
            + (shown < all ? $"These are the first {shown} of {Fixed(all, 0)}" : "These are all that the study has")
            + (result.History is null ? "." : ", against the history that they were fitted to.")
            + (Layout.Series.Length > MostSeries ? $" The first {MostSeries} of {Fixed(Layout.Series.Length, 0)} series are shown." : "");
        return new("The scenarios", point, [.. Layout.Series.Take(MostSeries).Select(SeriesChart)]);
    }

    private Chart[] ReservoirLevels() => result.MoreDispatch.TryGetValue(Reservoirs.Level.Name, out var levels)
        ? [ByPeriod("Water in all reservoirs, mean of the scenarios", new Axis("Level", "MWh"), (x, shown) => [new Line("Level", x, shown(levels))])]
        : [];

    private Chart SeriesChart(string name, int series)
    {
        var start = series * Layout.Hours();
        var isShare = result.SamplePaths.All(path => path.Skip(start).Take(Layout.Hours()).All(value => value is >= 0 and <= 1));
        var axis = isShare ? Axis.Percent("Share of maximum") : Axis.Percent("Share of the stated value");
        return ByPeriod(GridTerms.Capitalised(name), axis with { FromZero = true }, (x, shown) =>
        {
            double[] Of(ImmutableArray<double> path) => shown(path.Slice(start, Layout.Hours()));
            var paths = result.SamplePaths.Take(MostPaths)
                .Select(path => new Line("Sample paths", x, Of(path)) { Stroke = Stroke.Faint, Colour = Colour.Blue });
            return result.History is not { } history
                ? [.. paths]
                :
                [
                    new Band("Range of the history", x, Of(history.Low), Of(history.High)) { Colour = Colour.Grey },
                    .. paths,
                    new Line("Mean of the history", x, Of(history.Mean)) { Colour = Colour.Black },
                ];
        });
    }

    private string When(DispatchHour hour) => result.Chronology?.FirstDay is null
        ? $"in hour {Label(hour.Hour)} of {hour.Period}"
        : $"at {Label(hour.Hour % HistoryDay.Hours)}:00 on {Calendar.Of(result, 0).Name(hour.Hour / HistoryDay.Hours)}";

    /// <param name="traces">Given the middle of each step shown, and what picks those steps from a value for each hour of a path.</param>
    private Chart ByPeriod(string title, Axis y, Func<double[], Func<IEnumerable<double>, double[]>, ImmutableArray<Trace>> traces)
    {
        var panels = Layout.Periods.Take(MostPeriods).Select((period, index) =>
        {
            var (name, calendar) = (GridTerms.Capitalised(period.Name), Calendar.Of(result, index));
            double[] middles = [.. Enumerable.Range(0, period.Hours).Select(hour => hour + 0.5)];
            return period.Hours > MostHours
                ? new XyChart(name, calendar.Axis, y, traces(calendar.Days, values => calendar.DailyMeans([.. values])))
                : new XyChart(name, Axis.Hours(period.Hours), y, traces(middles, values => [.. values.Skip(Layout.Start(index)).Take(period.Hours)]));
        });
        var note = (Layout.Periods.Length > MostPeriods ? $"The first {MostPeriods} of {Count(Layout.Periods.Length, "period")}. " : "")
            + (Layout.Periods.Any(period => period.Hours > MostHours) ? "Daily means." : "");
        Chart chart = Layout.Periods is [{ Hours: > MostHours }] ? panels.Single() with { Title = title } : new SmallMultiples(title, [.. panels]);
        return chart with { Note = note.Length > 0 ? note.TrimEnd() : null };
    }
}
