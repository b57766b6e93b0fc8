using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>Brings several series onto the same days and the same step.</summary>
internal static class SeriesLineUp
{
    private const int HoursPerDay = 24;

    /// <summary>
    /// Keeps the days that every series has. A typical year joins by month and day, with 28 February for a missing 29th, and a list or a
    /// number joins every day. Where no series has dates, the result is one day with none. Reports the days, and those left out.
    /// </summary>
    /// <param name="series">A null, for a key that the study leaves out, comes back as zeros.</param>
    /// <param name="stepsPerDay">Null for the finest step among the series.</param>
    /// <exception cref="BadInputException">The series have no day in common.</exception>
    public static ImmutableArray<DaySeries> Align(StudyKey key, IReadOnlyList<SeriesInput?> series, int? stepsPerDay = null)
    {
        var aligned = Together(key, [.. series.Select(input => input ?? new(key, DaySeries.OfAnyDay([0])))], stepsPerDay);
        var days = aligned[0];
        var count = days.DayCount() == 1 ? "one day" : Invariant($"{days.DayCount():N0} days");
        key.Study.Fact(
            "Days", Invariant($"{count}{(days.Dates.IsEmpty ? "" : $", {Span(days)},")} in steps of {days.StepHours() * 60:0.##} minutes"));
        return aligned;
    }

    /// <summary>As <see cref="Align"/>, for series that are only a part of a study's.</summary>
    public static ImmutableArray<DaySeries> Together(StudyKey key, IReadOnlyList<SeriesInput> series, int? stepsPerDay)
    {
        var finest = series.Max(input => input.Days.StepsPerDay);
        var steps = stepsPerDay ?? (HoursPerDay % finest == 0 ? HoursPerDay : finest);
        var dated = series.Where(input => !input.Days.Dates.IsEmpty).ToList();
        if (dated.MinBy(input => input.Days.IsTypicalYear) is not { } lead)
        {
            return [.. series.Select(input => input.Days.Resample(steps))];
        }

        var finders = series.Select(input => DayFinder(input.Days)).ToList();
        ImmutableArray<DateOnly> dates = [.. lead.Days.Dates.Where(date => finders.All(find => find(date) >= 0))];
        if (dates.IsEmpty)
        {
            throw new BadInputException(
                key.Place,
                $"The series have no day in common: {string.Join("; ", dated.Select(input => $"{input.Key.Path} covers {Span(input.Days)}"))}. "
                + "To line a file up by month and day, whatever its year, add 'typical_year: true' to it.");
        }

        foreach (var input in dated.Where(input => (input == lead || !input.Days.IsTypicalYear) && input.Days.DayCount() > dates.Length))
        {
            input.Key.Warn(
                Invariant($"has {input.Days.DayCount():N0} days. Only the {dates.Length:N0} that the other series also have are used."));
        }

        DaySeries OnDates(DaySeries days, Func<DateOnly, int> find) =>
            new(dates, days.StepsPerDay, [.. dates.SelectMany(date => days.Values.Slice(find(date) * days.StepsPerDay, days.StepsPerDay))])
            {
                IsTypicalYear = lead.Days.IsTypicalYear,
            };
        return [.. series.Zip(finders, (input, find) => OnDates(input.Days, find).Resample(steps))];
    }

    /// <summary>A series whose days are all alike travels as one day.</summary>
    public static DaySeries Compact(this DaySeries days) =>
        days.Values.AsSpan()[days.StepsPerDay..].SequenceEqual(days.Values.AsSpan()[..^days.StepsPerDay])
            ? DaySeries.OfAnyDay(days.Values[..days.StepsPerDay])
            : days;

    private static Func<DateOnly, int> DayFinder(DaySeries days)
    {
        if (days.Dates.IsEmpty)
        {
            return _ => 0;
        }

        if (!days.IsTypicalYear)
        {
            return date => days.Dates.BinarySearch(date);
        }

        var byMonthAndDay = days.Dates.Index().ToDictionary(day => (day.Item.Month, day.Item.Day), day => day.Index);
        return date =>
            byMonthAndDay.GetValueOrDefault(
                (date.Month, date.Day), date is { Month: 2, Day: 29 } ? byMonthAndDay.GetValueOrDefault((2, 28), -1) : -1);
    }

    private static string Span(DaySeries days) => days.IsTypicalYear
        ? Invariant($"{days.Dates[0]:d MMMM} to {days.Dates[^1]:d MMMM} of a typical year")
        : Invariant($"{days.Dates[0]:yyyy-MM-dd} to {days.Dates[^1]:yyyy-MM-dd}");
}
