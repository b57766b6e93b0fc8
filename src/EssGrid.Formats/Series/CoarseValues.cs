using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>
/// Finds values that stand for the empty steps beside them too, as when an hourly meter is exported in quarter-hour rows. Filling
/// those steps as gaps would count the energy several times.
/// </summary>
internal static class CoarseValues
{
    /// <summary>So many equal gaps in a row are no accident.</summary>
    private const int RegularRun = 12;

    /// <summary>How near a value must come to the level of its neighbours, once it is spread over a gap, to be taken as its sum.</summary>
    private const double Tolerance = 0.25;

    /// <param name="timeline">Without empty values.</param>
    public static Timeline Spread(Timeline timeline, bool isEnergy, string path, Diagnostics diagnostics)
    {
        if ((AtOwnStep(timeline, _ => true) ?? (isEnergy ? AtOwnStep(timeline, item => item.Value != 0) : null)) is { } coarse)
        {
            diagnostics.Warn(
                new(path),
                Invariant($"The rows are {timeline.StepMinutes} minutes apart, but the values {coarse.StepMinutes}. ")
                + Invariant($"Each is taken for its whole {coarse.StepMinutes} minutes."));
            return coarse;
        }

        var (items, step) = (timeline.Items, timeline.StepMinutes);
        var spans = new SortedDictionary<int, Span>();
        foreach (var (first, gaps, minutes) in RunsOfGaps(items, step))
        {
            var found = gaps >= RegularRun ? Regular(items, first, gaps, minutes, step)
                : isEnergy ? CaughtUp(items, first, gaps, step)
                : [];
            foreach (var (index, span) in found)
            {
                spans.TryAdd(index, span);
            }
        }

        if (spans.Count == 0)
        {
            return timeline;
        }

        diagnostics.Warn(
            new(path, items[spans.Keys.First()].Line),
            Invariant($"Values that are spread over the empty steps beside them, which they include: {spans.Count:N0}, the first here."));
        IEnumerable<Sample> Parts(Sample item, Span span) => Enumerable.Range(0, span.Steps)
            .Select(i => item with { Minute = span.Start + (i * step), Value = isEnergy ? item.Value / span.Steps : item.Value });
        var spread = items.SelectMany((item, i) => spans.TryGetValue(i, out var span) ? Parts(item, span) : [item]);
        return timeline with { Items = [.. spread.OrderBy(item => item.Minute)] };
    }

    /// <summary>The timeline at a longer step, if every reading has the same place within that step.</summary>
    private static Timeline? AtOwnStep(Timeline timeline, Func<Sample, bool> isReading)
    {
        var minutes = timeline.Items.Where(isReading).Select(item => item.Minute);
        var first = minutes.FirstOrDefault();
        var step = minutes.Aggregate(60, (divisor, minute) => Timeline.CommonDivisor(divisor, (int)((minute - first) % 60)));
        if (step <= timeline.StepMinutes || minutes.Zip(minutes.Skip(1)).Count(pair => pair.Second - pair.First == step) < RegularRun)
        {
            return null;
        }

        var items = timeline.Items.Where(item => (item.Minute - first) % step == 0)
            .Select(item => item with { Minute = item.Minute - (item.Minute % step) });
        return timeline with { Items = [.. items], StepMinutes = step };
    }

    /// <summary>Each run of equal gaps that are short enough to be filled: the item before it, their count, and their length.</summary>
    private static IEnumerable<(int First, int Gaps, int Minutes)> RunsOfGaps(Sample[] items, int step)
    {
        for (var first = 0; first + 1 < items.Length;)
        {
            var minutes = GapAfter(items, first);
            var last = first + 1;
            while (GapAfter(items, last) == minutes)
            {
                last++;
            }

            if (minutes > step && minutes - step <= WholeDays.LongestFilledMinutes)
            {
                yield return (first, last - first, (int)minutes);
            }

            first = last;
        }
    }

    /// <summary>The values of a long run end their longer steps if the clock says so, and else start them.</summary>
    private static IEnumerable<(int Index, Span Span)> Regular(Sample[] items, int first, int gaps, int minutes, int step)
    {
        var endsStep = (items[first].Minute + step) % minutes == 0;
        return Enumerable.Range(first, gaps + 1)
            .Where(i => GapAfter(items, endsStep ? i - 1 : i) >= minutes)
            .Select(i => (i, new Span(items[i].Minute - (endsStep ? minutes - step : 0), minutes / step)));
    }

    /// <summary>A meter that misses readings may put their energy in the next one, or in the one before. Its size shows that.</summary>
    private static IEnumerable<(int Index, Span Span)> CaughtUp(Sample[] items, int first, int gaps, int step)
    {
        var steps = (int)(GapAfter(items, first) / step);
        foreach (var (start, lead) in new[] { (first + 1, (steps - 1) * step), (first, 0) })
        {
            var beside = new[] { start - 1, start + gaps }.Where(i => i >= 0 && i < items.Length).Select(i => items[i].Value).ToList();
            var values = items[start..(start + gaps)];
            bool Fits(Sample value, double level) => level > 0 && Math.Abs((value.Value / steps) - level) <= Tolerance * level;
            if (Fits(values[0], beside[0]) && Fits(values[^1], beside[^1]))
            {
                return values.Select((value, i) => (start + i, new Span(value.Minute - lead, steps)));
            }
        }

        return [];
    }

    /// <summary>Beyond either end there is all the room that a value needs.</summary>
    private static long GapAfter(Sample[] items, int i) =>
        i < 0 || i + 1 >= items.Length ? long.MaxValue : items[i + 1].Minute - items[i].Minute;

    private readonly record struct Span(long Start, int Steps);
}
