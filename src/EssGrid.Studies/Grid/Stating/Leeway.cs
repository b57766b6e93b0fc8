namespace EssGrid.Studies.Grid.Stating;

/// <summary>
/// What a part can inject at its bus in each hour, given only what it did in the hours before, without breaking its rows or drawing on
/// a store. It may promise less than the part can do, and never more. An instance follows one pass through the hours.
/// </summary>
internal abstract class Leeway(int bus)
{
    public int Bus => bus;

    /// <summary>The least is above the most where it cannot go on.</summary>
    public abstract (double Least, double Most) Range(in HourOfPath hour);

    /// <summary>Notes what it injects, before the next hour is asked for.</summary>
    public virtual void Take(double mw, in HourOfPath hour)
    {
    }

    /// <summary>The next hour is as free as a period's first.</summary>
    public virtual void Forget()
    {
    }
}

/// <summary>One hour of a scenario.</summary>
/// <param name="values">Each series in turn, over so many <paramref name="hours"/>.</param>
internal readonly struct HourOfPath(double[] values, int hours, int hour)
{
    public double this[Hourly amount] => amount.IsConstant ? amount.Constant : amount.At(values[(amount.Series * hours) + hour]);
}
