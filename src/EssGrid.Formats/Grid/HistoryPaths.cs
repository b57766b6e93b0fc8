using System.Globalization;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Scenarios;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary><c>scenarios.history</c>: paths that are cut straight from a dated table, each of one period.</summary>
internal static class HistoryPaths
{
    private static readonly Shape<DateOnly> Date = Shape.Text.Then((text, key) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw key.Refusal($"is {Wording.Quote(text)}. Write a date as year-month-day, such as 2020-07-05."));

    private enum Length
    {
        Day,
        Week,
        Year,
        All,
    }

    public static Shape<GridScenarios> Of(Profiles profiles) => Shape.Mapping(keys => (
            Source: SeriesSourceKeys.Declare(keys, "A dated table with a column for each profile."),
            Length: keys.Optional("path", Shape.Choice<Length>(), Length.Year, "What one path is: each day, week or calendar year, or all of the span."),
            From: keys.Optional("from", Date, "The first day to use. The table's first if left out."),
            To: keys.Optional("to", Date, "The last day to use. The table's last if left out.")))
        .Then((input, key) =>
        {
            if (input.From > input.To)
            {
                throw key["to"].Refusal(Invariant($"is {input.To:yyyy-MM-dd}, before 'from' ({input.From:yyyy-MM-dd}). Swap them."));
            }

            var history = HistoryTable.Read(input.Source, input.From, input.To, profiles, key);
            return Paths(history, Runs(history.Days, input.Length, key), input.Length, key);
        });

    private static GridScenarios Paths(HourlyHistory history, List<HistoryDay[]> runs, Length length, StudyKey key)
    {
        var hours = runs.Max(run => run.Length) * HistoryDay.Hours;
        if (hours > MostHours)
        {
            throw key["path"].Refusal(
                Invariant($"makes a path of {hours:N0} hours; the limit is {MostHours:N0}. Narrow 'from' and 'to', or set it to year."));
        }

        if (runs.Count > MostPaths || (long)runs.Count * hours * history.Series.Length > MostGivenValues)
        {
            throw key.Refusal(
                Invariant($"makes more than the limit of {MostPaths:N0} paths or {MostGivenValues:N0} values. Narrow 'from' and 'to'."));
        }

        GivenPath PathOf(HistoryDay[] days)
        {
            double[] values =
                [.. history.Series.SelectMany((_, series) => days.SelectMany(day => day.Values.Slice(series * HistoryDay.Hours, HistoryDay.Hours)))];
            var lacksLeapDay = days.Length * HistoryDay.Hours < hours;
            var name = length == Length.Year ? Invariant($"{days[0].Date.Year}") : Invariant($"{days[0].Date:yyyy-MM-dd}");
            return new(name, 1.0 / runs.Count, [.. lacksLeapDay ? LeapDay.Insert(values) : values]) { LacksLeapDay = lacksLeapDay };
        }

        key.Study.Fact("History", Invariant($"{runs[0][0].Date:yyyy-MM-dd} to {runs[^1][^1].Date:yyyy-MM-dd}"));
        var period = new Period(length == Length.All ? "span" : length.ToString().ToLowerInvariant(), hours);
        return new(new([period], history.Series), [.. runs.Select(PathOf)], Drawn: null)
        {
            FirstDay = length is Length.Year or Length.All ? runs.MaxBy(run => run.Length)![0].Date : null,
        };
    }

    /// <summary>Runs of consecutive days, all equally long but for a 29 February.</summary>
    private static List<HistoryDay[]> Runs(ImmutableArray<HistoryDay> days, Length length, StudyKey key)
    {
        var first = days[0].Date;
        var span = days[^1].Date.DayNumber - first.DayNumber + 1;
        (int Run, int Days) RunOf(DateOnly date) => length switch
        {
            Length.Day => (date.DayNumber, 1),
            Length.Week => ((date.DayNumber - first.DayNumber) / 7, 7),
            Length.Year => (date.Year, DateTime.IsLeapYear(date.Year) ? 366 : 365),
            _ => (0, span),
        };

        var runs = days.GroupBy(day => RunOf(day.Date)).ToLookup(run => run.Count() == run.Key.Days, run => run.ToArray());
        var (whole, broken) = (runs[true].ToList(), runs[false].ToList());
        if (whole.Count == 0)
        {
            throw key["path"].Refusal(WhyNone(days, length, span));
        }

        if (broken.Count > 0)
        {
            var left = broken.Sum(run => run.Length);
            key.Warn(Invariant($"leaves out {left:N0} {(left == 1 ? "day that is" : "days that are")} in no whole {length.ToString().ToLowerInvariant()}, ")
                + Invariant($"from {broken[0][0].Date:yyyy-MM-dd} on."));
        }

        return whole;
    }

    private static string WhyNone(ImmutableArray<HistoryDay> days, Length length, int span)
    {
        var found = Invariant($"is {length.ToString().ToLowerInvariant()}, and the table has {days.Length:N0} whole days ")
            + Invariant($"from {days[0].Date:yyyy-MM-dd} to {days[^1].Date:yyyy-MM-dd}");
        if (span == days.Length)
        {
            return $"{found}, which is less than one. Set it to all, or to a shorter path.";
        }

        var missing = days.Zip(days.Skip(1)).First(pair => pair.Second.Date != pair.First.Date.AddDays(1)).First.Date.AddDays(1);
        return found + Invariant($", without {missing:yyyy-MM-dd}. Fill the gap, keep 'from' and 'to' to one side of it, or set a shorter path.");
    }
}
