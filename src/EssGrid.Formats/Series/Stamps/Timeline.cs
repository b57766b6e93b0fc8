using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using static System.FormattableString;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>A file's samples in order, each at the start of its interval on the site's clock.</summary>
internal sealed record Timeline(Sample[] Items, int StepMinutes, StampLabel Label, SeriesCalendar Calendar, ClockChanges Clock)
{
    private const int Day = DaySeries.MinutesPerDay;
    private const int RunOfAnotherStep = 12;

    /// <summary>From which clock to which the stamps were moved; null if they were not.</summary>
    public string? Move { get; init; }

    public static Timeline Of(Samples samples, SeriesSource source, string path, Diagnostics diagnostics)
    {
        var items = samples.Items;
        if (Pairs(items).Count(i => items[i].Minute < items[i - 1].Minute) * 2 > items.Length)
        {
            Array.Reverse(items);
        }

        var hasLateMidnights = MoveMidnightsToNextDay(items);
        Sort(items);
        var move = new ClockMove(samples, source, path);
        var step = StepOf(items, source, path);
        var coversDaysByEnds = items[0].Minute % Day == step && items[^1].Minute % Day == 0;
        var label = samples.AreIntervals ? StampLabel.Start
            : source.Stamps ?? samples.Label ?? (hasLateMidnights || coversDaysByEnds ? StampLabel.End : StampLabel.Start);
        move.AddOffsets(items);

        // Whole hours in India are half hours in UTC, which must not be taken for the middles of intervals.
        var shift = move.ShiftOf(items[0]) % step;
        var halfShift = samples.Clock?.Local is null && (items[0].Minute + shift) % step == 0 ? shift : 0;
        Shift(items, item => item.Minute + halfShift);
        MoveToStarts(items, step, label, path, diagnostics);
        Shift(items, item => item.Minute - halfShift);
        var calendar = PlaceUndated(items, samples.Calendar, step, source, path);
        move.Apply(items, step, diagnostics);
        Sort(items);
        var changes = new ClockChanges(calendar == SeriesCalendar.Undated ? null : move.Site, calendar);
        return new(items, step, label, calendar, changes) { Move = move.Description };
    }

    public static int CommonDivisor(int one, int other) => other == 0 ? one : CommonDivisor(other, one % other);

    /// <summary>Where clocks half an hour apart have left hourly values astride the hours, holds each over two half hours.</summary>
    public Timeline OnWholeSteps()
    {
        var step = Items.Aggregate(StepMinutes, (divisor, item) => CommonDivisor(divisor, (int)(item.Minute % divisor)));
        var parts = Items.SelectMany(
            item => Enumerable.Range(0, StepMinutes / step).Select(i => item with { Minute = item.Minute + (i * step) }));
        return step == StepMinutes ? this : this with { Items = [.. parts.OrderBy(item => item.Minute)], StepMinutes = step };
    }

    public static DateTime TimeOf(long minute) => new(minute * TimeSpan.TicksPerMinute);

    /// <summary>A time as a message gives it.</summary>
    public string Describe(long minute) => Calendar switch
    {
        SeriesCalendar.Dated => Invariant($"{TimeOf(minute):yyyy-MM-dd HH:mm}"),
        SeriesCalendar.TypicalYear => Invariant($"{TimeOf(minute):d MMMM HH:mm}"),
        _ => Invariant($"day {(minute / Day) - Samples.FirstUndatedDay + 1} {TimeOf(minute):HH:mm}"),
    };

    private static IEnumerable<int> Pairs(Sample[] items) => Enumerable.Range(1, Math.Max(items.Length - 1, 0));

    private static void Sort(Sample[] items)
    {
        if (Pairs(items).Any(i => items[i].Minute < items[i - 1].Minute))
        {
            // Stable, since only their order tells apart the two passes through a repeated hour.
            items.OrderBy(item => item.Minute).ToArray().CopyTo(items, 0);
        }
    }

    private static void Shift(Sample[] items, Func<Sample, long> minute)
    {
        foreach (ref var item in items.AsSpan())
        {
            item = item with { Minute = minute(item) };
        }
    }

    /// <summary>Some meters close a day with 00:00 under that same day's date, meaning 24:00.</summary>
    private static bool MoveMidnightsToNextDay(Sample[] items)
    {
        var late = Pairs(items)
            .Where(i => items[i].Minute % Day == 0 && items[i - 1].Minute - items[i].Minute is >= Day - 60 and < Day).ToList();
        if (late.Count * 2 <= items.Count(item => item.Minute % Day == 0))
        {
            return false;
        }

        Shift(items, item => item.Minute + (item.Minute % Day == 0 ? Day : 0));
        return true;
    }

    private static int StepOf(Sample[] items, SeriesSource source, string path)
    {
        long Gap(int i) => items[i].Minute - items[i - 1].Minute;
        var gaps = Pairs(items).Where(i => Gap(i) > 0).CountBy(Gap).ToList();
        if (gaps.Count == 0)
        {
            throw new BadInputException(new(path), "The file has only one time. A series needs at least a day of values.");
        }

        var step = gaps.MaxBy(gap => (gap.Value, -gap.Key)).Key;
        if (step > 60 || Day % step != 0)
        {
            throw new BadInputException(
                new(path), Invariant($"The stamps are {step:N0} minutes apart. The step must be 1 to 60 minutes, and divide a day."));
        }

        if (source.StepMinutes is { } stated && stated != step)
        {
            throw new BadInputException(
                new(path),
                Invariant($"The stamps are {step} minutes apart, and {source.Setting("step_minutes")} is {stated}. Leave it out."));
        }

        // Filling these as gaps would multiply the energy of a file that gives kWh for each interval.
        var run = 0;
        foreach (var i in Pairs(items))
        {
            run = Gap(i) > step && Gap(i) <= 180 && i > 1 && Gap(i) == Gap(i - 1) ? run + 1 : 0;
            if (run == RunOfAnotherStep)
            {
                throw new BadInputException(
                    new(path, items[i - run].Line),
                    Invariant($"The step here is {Gap(i)} minutes, and {step} elsewhere. Keep one step throughout the file."));
            }
        }

        return (int)step;
    }

    private static void MoveToStarts(Sample[] items, int step, StampLabel label, string path, Diagnostics diagnostics)
    {
        var phase = items.CountBy(item => item.Minute % step).MaxBy(count => count.Value).Key;
        var slack = step >= 10 ? 1 : 0;
        long Off(Sample item) => ((item.Minute - phase + (step / 2)) % step) - (step / 2);
        if (Array.FindIndex(items, item => Math.Abs(Off(item)) > slack) is >= 0 and var stray)
        {
            throw new BadInputException(
                new(path, items[stray].Line),
                Invariant($"{TimeOf(items[stray].Minute):HH:mm} does not fit the file's step of {step} minutes. ")
                + "Keep one step throughout the file.");
        }

        // 00:01 is a late 00:00, 00:59 closes the hour from 00:00, and 00:30 in an hourly file is its middle.
        if (phase > slack && phase < step - 1 && phase * 2 != step)
        {
            diagnostics.Warn(
                new(path),
                Invariant($"The stamps lie {phase} minutes into each step. Each value is taken for the step in which its stamp lies."));
        }

        Shift(items, item => item.Minute - Off(item) - phase - (label == StampLabel.End && phase <= slack ? step : 0));
    }

    private static SeriesCalendar PlaceUndated(Sample[] items, SeriesCalendar calendar, int step, SeriesSource source, string path)
    {
        var first = items[0].Minute - (items[0].Minute % Day);
        if (source.Start is null)
        {
            var days = (double)(items[^1].Minute + step - first) / Day;
            if (calendar != SeriesCalendar.Undated || days is not (365 or 366))
            {
                return calendar;
            }

            var newYear = (long)new DateOnly(days == 365 ? Samples.CommonYear : Samples.LeapYear, 1, 1).DayNumber * Day;
            Shift(items, item => item.Minute - first + newYear);
            return SeriesCalendar.TypicalYear;
        }

        if (calendar != SeriesCalendar.Undated)
        {
            throw new BadInputException(new(path), $"The file has dates of its own. Leave out {source.Setting("start")}.");
        }

        if (!StampText.TryParse(source.Start, out var written, out var time)
            || written is not { IsOrdered: true, Year: >= 100, Month: <= 12 } date
            || date.Day > DateTime.DaysInMonth(date.Year, date.Month) || time?.Second % (60 * step) > 0)
        {
            throw new BadInputException(
                new(path),
                $"{source.Setting("start")} is {Wording.Quote(source.Start)}. "
                + "Give the start of a step, as in 2024-01-31 or 2024-01-31 06:00.");
        }

        var start = (long)new DateOnly(date.Year, date.Month, date.Day).DayNumber * Day;
        var by = time is null ? start - first : start + (time.Value.Second / 60) - items[0].Minute;
        Shift(items, item => item.Minute + by);
        return SeriesCalendar.Dated;
    }
}
