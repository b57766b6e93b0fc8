using System.Numerics.Tensors;

namespace EssGrid.Core.Series;

/// <summary>A quantity over whole days by the local clock: every day has the same number of steps, and none is missing within it.</summary>
/// <param name="Dates">One for each day, rising, not always consecutive. Empty for one day that stands for any day.</param>
/// <param name="Values">Day after day; each value is the mean over its step, and the first step starts at midnight.</param>
public sealed record DaySeries(ImmutableArray<DateOnly> Dates, int StepsPerDay, ImmutableArray<double> Values)
{
    public const int MinutesPerDay = 24 * 60;

    /// <summary>The dates give month and day only; their year and weekdays mean nothing.</summary>
    public bool IsTypicalYear { get; init; }

    public int DayCount() => Values.Length / StepsPerDay;

    public double StepHours() => 24.0 / StepsPerDay;

    public ReadOnlySpan<double> Day(int index) => Values.AsSpan(index * StepsPerDay, StepsPerDay);

    /// <summary>One day, evenly spaced; a single value is a constant.</summary>
    public static DaySeries OfAnyDay(IEnumerable<double> values)
    {
        var day = values.ToImmutableArray();
        return new([], day.Length, day);
    }

    /// <summary>The mean of some days, step by step. What is the same on all of them, such as a tariff, stays exact.</summary>
    public static double[] MeanOf(IEnumerable<double[]> days)
    {
        double[][] all = [.. days];
        double[] sum = new double[all[0].Length], difference = new double[all[0].Length];
        foreach (var day in all)
        {
            TensorPrimitives.Subtract(day, all[0], difference);
            TensorPrimitives.Add(sum, difference, sum);
        }

        return [.. all[0].Zip(sum, (first, total) => first + (total / all.Length))];
    }

    public DaySeries Select(Func<double, double> convert) => this with { Values = ImmutableArray.CreateRange(Values, convert) };

    /// <summary>Combines two series that are already lined up.</summary>
    public DaySeries Zip(DaySeries other, Func<double, double, double> combine) =>
        other.StepsPerDay == StepsPerDay && other.Dates.SequenceEqual(Dates)
            ? this with { Values = [.. Values.Zip(other.Values, combine)] }
            : throw new ArgumentException("The series are not lined up.", nameof(other));

    /// <summary>
    /// The same days at another step. A coarse value is held over its interval and fine ones are averaged, so energy is kept.
    /// </summary>
    public DaySeries Resample(int stepsPerDay)
    {
        if (stepsPerDay == StepsPerDay)
        {
            return this;
        }

        // In units of a day ÷ (old steps × new steps), an old step is stepsPerDay long and a new one StepsPerDay.
        var values = new double[DayCount() * stepsPerDay];
        for (var step = 0; step < values.Length; step++)
        {
            var (from, to) = ((long)step * StepsPerDay, (step + 1L) * StepsPerDay);
            for (var old = from / stepsPerDay; old * stepsPerDay < to; old++)
            {
                var overlap = Math.Min(to, (old + 1) * stepsPerDay) - Math.Max(from, old * stepsPerDay);
                values[step] += Values[(int)old] * ((double)overlap / StepsPerDay);
            }
        }

        return this with { StepsPerDay = stepsPerDay, Values = [.. values] };
    }
}
