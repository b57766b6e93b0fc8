using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>
/// Lays a timeline out as days of 24 hours by the clock: fills short gaps, drops days with long ones, and evens out clock changes.
/// </summary>
internal sealed class WholeDays
{
    public const int LongestFilledMinutes = 120;
    private const int MostSteps = 3 * InputLimits.MaxRows;

    /// <summary>The share of a meter's steps beyond which empty ones are no longer a few lost readings.</summary>
    private const double MostFilledOfEnergy = 0.2;

    private readonly Timeline _timeline;
    private readonly SeriesUnit? _unit;
    private readonly int _valueMinutes;
    private readonly long _firstMinute;
    private readonly int _stepsPerDay;
    private readonly double[] _values;
    private readonly List<int> _filled = [];
    private readonly SortedSet<int> _clockChangeDays = [];

    public WholeDays(Timeline timeline, SeriesUnit? unit, SeriesSource source, string path, Diagnostics diagnostics)
    {
        _valueMinutes = timeline.StepMinutes;
        _timeline = timeline = timeline.OnWholeSteps();
        _unit = unit;
        _stepsPerDay = DaySeries.MinutesPerDay / timeline.StepMinutes;
        _firstMinute = timeline.Items[0].Minute - (timeline.Items[0].Minute % DaySeries.MinutesPerDay);
        var steps = (((timeline.Items[^1].Minute - _firstMinute) / DaySeries.MinutesPerDay) + 1) * _stepsPerDay;
        if (steps > MostSteps)
        {
            throw new BadInputException(
                new(path, timeline.Items[^1].Line),
                $"The stamps run from {timeline.Describe(_firstMinute)} to {timeline.Describe(timeline.Items[^1].Minute)}. "
                + "Correct the year.");
        }

        _values = new double[steps];
        Array.Fill(_values, double.NaN);
        Place(source, path, diagnostics);
        FillShortGaps();

        var days = Enumerable.Range(0, _values.Length / _stepsPerDay)
            .ToLookup(day => !_values.AsSpan(day * _stepsPerDay, _stepsPerDay).Contains(double.NaN));
        var kept = days[true].ToHashSet();
        _filled.RemoveAll(step => !kept.Contains(step / _stepsPerDay));
        DroppedCount = days[false].Count();
        Days = new(
            [.. days[true].Select(DateOf)],
            _stepsPerDay,
            [.. days[true].SelectMany(day => new ArraySegment<double>(_values, day * _stepsPerDay, _stepsPerDay))])
        {
            IsTypicalYear = timeline.Calendar != SeriesCalendar.Dated,
        };
        Report([.. days[false]], new(path), diagnostics);
    }

    public DaySeries Days { get; }

    public int FilledCount => _filled.Count;

    public int DroppedCount { get; }

    public ImmutableArray<DateOnly> ClockChangeDates => [.. _clockChangeDays.Select(DateOf)];

    private long MinuteOf(int step) => _firstMinute + ((long)step * _timeline.StepMinutes);

    private DateOnly DateOf(int day) => DateOnly.FromDayNumber((int)(_firstMinute / DaySeries.MinutesPerDay) + day);

    private void Place(SeriesSource source, string path, Diagnostics diagnostics)
    {
        using var clashes = new LimitedFaults(diagnostics, path, "times occur twice");
        var first = default(Sample);
        var isMerged = false;
        List<int> copies = [];
        foreach (var item in _timeline.Items)
        {
            var step = (int)((item.Minute - _firstMinute) / _timeline.StepMinutes);
            if (item.Minute != first.Minute)
            {
                first = item;
                isMerged = false;
                _values[step] = item.Value;
            }
            else if (!isMerged && _timeline.Clock.MayRepeat(item.Minute))
            {
                isMerged = true;
                _values[step] = Merge(first.Value, item.Value);
                _clockChangeDays.Add(step / _stepsPerDay);
            }
            else if (item.Value == first.Value)
            {
                copies.Add(item.Line);
            }
            else
            {
                var hint = source.TimeZone is null ? $" If the clocks went back then, set {source.Setting("time_zone")}." : "";
                clashes.Add(
                    item.Line,
                    Invariant($"{_timeline.Describe(item.Minute)} has another value on line {first.Line}. ")
                    + Invariant($"Keep one row for each time, of one meter.{hint}"));
            }
        }

        if (clashes.Count > 0)
        {
            throw new BadInputException([]);
        }

        if (copies.Count > 0)
        {
            diagnostics.Warn(
                new(path, copies[0]),
                Invariant($"Rows that repeat the time and the value of another are counted once: {copies.Count:N0}, the first here."));
        }
    }

    /// <summary>One value for the two passes through a repeated hour. Power keeps its peak, on which demand is billed.</summary>
    private double Merge(double one, double other) =>
        _unit?.Dimension is not (null or Dimension.Power or Dimension.Energy) ? (one + other) / 2
        : one <= 0 && other <= 0 ? Math.Min(one, other)
        : Math.Max(one, other);

    private void FillShortGaps()
    {
        for (var from = 0; from < _values.Length; from++)
        {
            var to = from;
            while (to < _values.Length && double.IsNaN(_values[to]))
            {
                to++;
            }

            var minutes = (long)(to - from) * _timeline.StepMinutes;
            if (minutes is > 0 and <= LongestFilledMinutes)
            {
                var (before, after) = (_values[from > 0 ? from - 1 : to], _values[to < _values.Length ? to : from - 1]);
                for (var step = from; step < to; step++)
                {
                    _values[step] = before + ((after - before) * (step - from + 1) / (to - from + 1));
                }

                if (minutes == 60 && from > 0 && _timeline.Clock.MaySkip(MinuteOf(from)))
                {
                    _clockChangeDays.Add(from / _stepsPerDay);
                }
                else
                {
                    _filled.AddRange(Enumerable.Range(from, to - from));
                }
            }

            from = to;
        }
    }

    private void Report(List<int> dropped, Place file, Diagnostics diagnostics)
    {
        var isEnergy = _unit?.Dimension == Dimension.Energy;
        if (isEnergy && _filled.Count > MostFilledOfEnergy * Days.Values.Length)
        {
            throw new BadInputException(
                file,
                Invariant($"{_filled.Count:N0} of {Days.Values.Length:N0} intervals are empty, the first at ")
                + $"{_timeline.Describe(MinuteOf(_filled[0]))}. "
                + "Their energy may be lost, be 0, or be in their neighbours. Give each its value.");
        }

        if (_filled.Count > 0)
        {
            var energy = _filled.Sum(step => _values[step]) * _timeline.StepMinutes / _valueMinutes;
            var added = isEnergy ? Invariant($" That is {energy:#,0.###} {_unit!.Name} which the file lacks.") : "";
            diagnostics.Warn(
                file,
                Invariant($"Missing values filled from their neighbours: {_filled.Count:N0}, ")
                + Invariant($"the first at {_timeline.Describe(MinuteOf(_filled[0]))}.{added}"));
        }

        if (dropped.Count > 0)
        {
            var some = string.Join(", ", dropped.Take(5).Select(day => _timeline.Describe(MinuteOf(day * _stepsPerDay))[..^" 00:00".Length]));
            diagnostics.Warn(
                file,
                Invariant($"Days dropped for a gap of over {LongestFilledMinutes / 60} hours: {dropped.Count:N0} ")
                + Invariant($"({some}{(dropped.Count > 5 ? ", …" : "")})."));
        }
    }
}
