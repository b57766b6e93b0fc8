using EssGrid.Core.Series;

namespace EssGrid.Core.Economics;

/// <summary>A stretch of the clock on some days of the week in some months.</summary>
/// <param name="Months">Bit 0 is January.</param>
/// <param name="Weekdays">Bit 0 is Monday.</param>
/// <param name="ToMinute">Left out, and above <paramref name="FromMinute"/>.</param>
public readonly record struct TimeSlot(int Months, int Weekdays, int FromMinute, int ToMinute)
{
    public const int AllMonths = 0xFFF;
    public const int AllWeek = 0x7F;
    public const int MondayToFriday = 0x1F;
    public const int Weekend = AllWeek - MondayToFriday;

    /// <summary>The fewest steps a day, from a given number upward, at which every slot starts and ends between two steps.</summary>
    public static int StepsPerDay(IEnumerable<TimeSlot> slots, int stepsPerDay = 1)
    {
        int[] minutes = [.. slots.SelectMany(slot => (int[])[slot.FromMinute, slot.ToMinute]).Distinct()];
        var steps = stepsPerDay;
        while (!minutes.All(minute => (long)minute * steps % DaySeries.MinutesPerDay == 0))
        {
            steps += stepsPerDay;
        }

        return steps;
    }

    public bool NeedsDates() => Months != AllMonths || Weekdays != AllWeek;

    public bool AppliesOn(DateOnly date) => (Months >> (date.Month - 1) & Weekdays >> (((int)date.DayOfWeek + 6) % 7) & 1) != 0;

    /// <summary>Whether the middle of a step lies in the slot.</summary>
    public bool Covers(int step, int stepsPerDay) =>
        (step + 0.5) * DaySeries.MinutesPerDay / stepsPerDay is var minute && minute >= FromMinute && minute < ToMinute;
}

public readonly record struct PricedSlot(TimeSlot Slot, double PricePerKwh);

/// <summary>Prices by hour, day of the week and month. Where slots overlap, the first holds.</summary>
public sealed record TimeOfUse(ImmutableArray<PricedSlot> Slots)
{
    /// <summary>The price in each step of a day; NaN where no slot applies.</summary>
    public double[] On(DateOnly date, int stepsPerDay)
    {
        var prices = new double[stepsPerDay];
        Array.Fill(prices, double.NaN);
        foreach (var (slot, price) in Slots.Reverse().Where(priced => priced.Slot.AppliesOn(date)))
        {
            for (var step = 0; step < stepsPerDay; step++)
            {
                prices[step] = slot.Covers(step, stepsPerDay) ? price : prices[step];
            }
        }

        return prices;
    }

    /// <summary>
    /// The prices on the days, and at the step, of another series. If that has no dates, the prices must not depend on them.
    /// </summary>
    public DaySeries Over(DaySeries days)
    {
        var known = new Dictionary<(int, DayOfWeek), double[]>();
        double[] Day(DateOnly date) =>
            known.TryGetValue((date.Month, date.DayOfWeek), out var day)
                ? day
                : known[(date.Month, date.DayOfWeek)] = On(date, days.StepsPerDay);
        return days with { Values = [.. days.Dates.DefaultIfEmpty().SelectMany(Day)] };
    }
}
