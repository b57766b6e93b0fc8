namespace EssGrid.Studies.Consumer;

/// <summary>What a month's linear program decides: all that ties its days together.</summary>
/// <param name="PeaksKw">For each demand charge.</param>
/// <param name="MidnightKwh">The level at the end of each day. The last is also that at the start of the first.</param>
internal sealed record MonthPlan(double[] PeaksKw, double[] MidnightKwh)
{
    /// <summary>Reads plans of one month that stand end to end.</summary>
    public static MonthPlan[] Read(Scenario month, double[] numbers)
    {
        var charges = month.DemandCostPerKw.Length;
        return [.. numbers.Chunk(charges + month.Days.Length).Select(plan => new MonthPlan(plan[..charges], plan[charges..]))];
    }

    public double[] ToNumbers() => [.. PeaksKw, .. MidnightKwh];
}
