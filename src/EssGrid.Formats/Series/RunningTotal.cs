using EssGrid.Core.Series;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>A meter's register, which counts up. It is in kWh too, and would pass for an enormous load.</summary>
internal static class RunningTotal
{
    private const double MostGlitches = 0.2;
    private const int FewestRisesPerDay = 2;
    private const int DaysPerRestart = 20;

    public static bool IsLikely(Timeline timeline) => RestartsDaily(timeline) || KeepsRising(timeline);

    /// <summary>The energy of each interval. The rise across a short gap or a glitch is spread over it, which keeps the total.</summary>
    public static Sample[] Differences(Timeline timeline)
    {
        var step = timeline.StepMinutes;
        List<Sample> intervals = [];
        foreach (var (from, to) in RisingStretches(timeline).SelectMany(stretch => stretch.Zip(stretch.Skip(1))))
        {
            var steps = (int)Math.Max((to.Minute - from.Minute) / step, 1);
            if ((steps - 1L) * step <= WholeDays.LongestFilledMinutes)
            {
                // A reading that is stamped as the end of an interval has been moved to its start.
                var start = timeline.Label == StampLabel.End ? to.Minute - ((steps - 1) * step) : from.Minute;
                var energy = (to.Value - from.Value) / steps;
                intervals.AddRange(Enumerable.Range(0, steps).Select(i => to with { Minute = start + (i * step), Value = energy }));
            }
        }

        return [.. intervals.OrderBy(interval => interval.Minute)];
    }

    /// <summary>Whether the values only rise, but for a few glitches and restarts.</summary>
    private static bool KeepsRising(Timeline timeline)
    {
        var stepsPerDay = DaySeries.MinutesPerDay / timeline.StepMinutes;
        var stretches = RisingStretches(timeline);
        var longest = stretches.MaxBy(stretch => stretch.Count)!;
        var rise = longest[^1].Value - longest[0].Value;
        var days = (double)timeline.Items.Length / stepsPerDay;
        var rises = stretches.Sum(stretch => stretch.Zip(stretch.Skip(1)).Count(pair => pair.Second.Value > pair.First.Value));
        var isSteady = rises >= FewestRisesPerDay * days && stretches.Count <= 2 + (days / DaysPerRestart)
            && stretches.Sum(stretch => stretch.Count) >= (1 - MostGlitches) * timeline.Items.Length;

        // A load may rise for a whole day, but not by a sliver of its level in nearly every step.
        return longest.Count > stepsPerDay
            ? rise > 0 && (isSteady || longest.Count == timeline.Items.Length)
            : isSteady && rises > 0.75 * timeline.Items.Length && longest[0].Value > 20 * rise;
    }

    /// <summary>An inverter's "energy today": it falls once a day, to nearly nothing, and from another height each time.</summary>
    private static bool RestartsDaily(Timeline timeline)
    {
        var items = timeline.Items;
        var days = (int)((items[^1].Minute - items[0].Minute) / DaySeries.MinutesPerDay) + 1;
        var falls = Enumerable.Range(1, items.Length - 1).Where(i => items[i].Value < items[i - 1].Value).Take(days + 1).ToList();
        return falls.Count <= days && 2 * falls.Count > days && falls.DistinctBy(i => items[i - 1].Value).Count() > 1
            && falls.All(i => items[i].Value < 0.1 * items[i - 1].Value && items[i].Minute % DaySeries.MinutesPerDay <= 60);
    }

    /// <summary>Leaves out a reading that leaps up, and those that dip for less than a day. Any other fall is a restart.</summary>
    private static List<List<Sample>> RisingStretches(Timeline timeline)
    {
        var items = InOrderOfTime(timeline.Items);
        var longestDip = RestartsDaily(timeline) ? 0 : DaySeries.MinutesPerDay / timeline.StepMinutes;
        List<List<Sample>> stretches = [[items[0]]];
        for (var i = 1; i < items.Length; i++)
        {
            var level = stretches[^1][^1].Value;
            if (items[i].Value >= level)
            {
                if (i + 1 == items.Length || items[i + 1].Value >= items[i].Value || items[i + 1].Value < level)
                {
                    stretches[^1].Add(items[i]);
                }
            }
            else if (Array.FindIndex(items, i, Math.Min(longestDip, items.Length - i), item => item.Value >= level) is >= 0 and var back)
            {
                i = back - 1;
            }
            else
            {
                stretches.Add([items[i]]);
            }
        }

        return stretches;
    }

    /// <summary>Puts the second pass through a repeated hour after the first.</summary>
    private static Sample[] InOrderOfTime(Sample[] items)
    {
        bool IsRepeat(int i) => i > 0 && items[i].Minute == items[i - 1].Minute;
        var indices = Enumerable.Range(0, items.Length);
        return !indices.Any(IsRepeat) ? items :
        [
            .. indices.Where(i => !IsRepeat(i) || items[i].Value != items[i - 1].Value)
                .OrderBy(i => IsRepeat(i) ? (2 * (items[i].Minute - (items[i].Minute % 60) + 60)) - 1 : 2 * items[i].Minute)
                .Select(i => items[i]),
        ];
    }
}
