namespace EssGrid.Studies.Plant;

/// <summary>The days that fit the error model and choose the size, and the days that judge them. Each is an index into the history.</summary>
public sealed record DaySplit(int[] Fitting, int[] HeldOut)
{
    public static DaySplit Of(PlantHistory history, Holdout holdout)
    {
        var (first, count) = (history.WarmUpDays(), history.Dates.Length - history.WarmUpDays());

        // Weather lasts, so neighbouring days stay together: in weeks, unless that would leave few blocks.
        var blockDays = Math.Clamp(count / 16, 1, 7);
        bool IsHeldOut(int day) => holdout.Days == HeldOutDays.Last
            ? day >= count - Math.Round(holdout.Share * count)
            : Math.Floor((((day / blockDays) + 1) * holdout.Share) + 0.5) > Math.Floor((day / blockDays * holdout.Share) + 0.5);

        var days = Enumerable.Range(0, count).ToLookup(IsHeldOut, day => first + day);
        return new([.. days[false]], [.. days[true]]);
    }
}
