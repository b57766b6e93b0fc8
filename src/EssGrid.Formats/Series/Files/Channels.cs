using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>Picks among series that each have stamps of their own, such as a meter's import and export. <c>column</c> names them.</summary>
internal static class Channels
{
    /// <summary>The sum of the channels that are named, or the only one.</summary>
    /// <param name="channels">Each with one name.</param>
    /// <param name="what">What the format calls them: "channels".</param>
    public static FileSeries Pick(List<FileSeries> channels, ImmutableArray<string> wanted, string what, SeriesSource source)
    {
        var names = channels.ConvertAll(channel => channel.Names[0]);
        var place = channels[0].Place;
        var advice = $"Set {source.Setting("column")} to one or more of {Wording.List(names)}.";
        List<FileSeries> Named(string name)
        {
            var fitting = Fitting(names, name).ConvertAll(index => channels[index]);
            return fitting.Count == 1 || (fitting.Count > 1 && TakeTurns(fitting))
                ? fitting
                : throw new BadInputException(
                    place, $"{Wording.Quote(name)} fits {(fitting.Count == 0 ? "none" : "several")} of the {what}. {advice}");
        }

        var chosen = wanted switch
        {
            [] when channels.Count > 1 => throw new BadInputException(place, $"The file holds several {what}. {advice}"),
            [] or ["all"] => channels,
            _ => [.. wanted.SelectMany(Named).Distinct()],
        };
        return chosen is [var only] ? only : Sum(chosen, source);
    }

    public static List<int> Fitting(List<string> names, string wanted) =>
        NameMatch.Whole(names, wanted, isCodePage: true) is [_, ..] whole ? whole : NameMatch.ByStart(names, wanted, isCodePage: true);

    /// <summary>Intervals of a format that states their length, at the shortest of those lengths. A meter's may change.</summary>
    public static Sample[] AtOneStep(List<(Sample Start, int Minutes)> intervals, SeriesUnit? unit)
    {
        var step = intervals.Aggregate(0, (divisor, interval) => Timeline.CommonDivisor(interval.Minutes, divisor));
        var isRate = unit?.Dimension == Dimension.Power;
        return
        [
            .. from interval in intervals
               let parts = interval.Minutes / step
               from part in Enumerable.Range(0, parts)
               select interval.Start with
               {
                   Minute = interval.Start.Minute + (part * step),
                   Value = isRate ? interval.Start.Value : interval.Start.Value / parts,
               },
        ];
    }

    /// <summary><c>Offtake</c> means both <c>Offtake day</c> and <c>Offtake night</c>, since only one of them counts at a time.</summary>
    private static bool TakeTurns(List<FileSeries> channels) =>
        SideBySide(channels).Columns is var columns
            && columns.All(one => columns.All(other => one == other || ColumnSum.TakeTurns(one, other)));

    private static FileSeries Sum(List<FileSeries> channels, SeriesSource source)
    {
        var first = channels[0];
        var steps = channels.Select(channel => ShortestGap(channel.Samples.Items)).Distinct().Order().ToList();
        if (steps.Count > 1)
        {
            throw new BadInputException(
                first.Place,
                Invariant($"The series to add up have steps of {steps[0]} and {steps[1]} minutes. ")
                + $"Set {source.Setting("column")} to series of one step.");
        }

        var (rows, columns) = SideBySide(channels);
        return new(
            [.. channels.SelectMany(channel => channel.Names)],
            first.Samples with { Items = [.. rows.Zip(ColumnSum.Of(columns), (row, sum) => row with { Value = sum })] },
            FileSeries.CommonUnit(channels.Select(channel => channel.Unit), source, first.Place),
            first.Place);
    }

    private static long ShortestGap(Sample[] items)
    {
        var minutes = items.Select(item => item.Minute).Distinct().Order().ToList();
        return minutes.Zip(minutes.Skip(1), (one, next) => next - one).DefaultIfEmpty().Min();
    }

    /// <summary>A row for each time that any channel has, and a second where one has that time twice.</summary>
    private static (List<Sample> Rows, double[][] Columns) SideBySide(List<FileSeries> channels)
    {
        List<Sample> rows = [];
        var rowAt = new Dictionary<(long Minute, int Pass), int>();
        var placed = channels.ConvertAll(channel =>
        {
            var passes = new Dictionary<long, int>();
            return Array.ConvertAll(channel.Samples.Items, item =>
            {
                var time = (item.Minute, passes[item.Minute] = passes.GetValueOrDefault(item.Minute) + 1);
                if (rowAt.TryAdd(time, rows.Count))
                {
                    rows.Add(item);
                }

                return (Row: rowAt[time], item.Value);
            });
        });
        var columns = placed.ConvertAll(values =>
        {
            var column = Enumerable.Repeat(double.NaN, rows.Count).ToArray();
            Array.ForEach(values, value => column[value.Row] = value.Value);
            return column;
        });
        return (rows, [.. columns]);
    }
}
