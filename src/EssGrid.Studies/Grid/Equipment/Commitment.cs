using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>
/// The linear relaxation of unit commitment: any part of a unit may be on, start or stop, so starts cost too little.
/// Those parts are counted in MW of capacity, which keeps the program well scaled.
/// </summary>
internal static class Commitment
{
    /// <summary>Returns the output, and how far starts and stops let it jump.</summary>
    public static (Expression Output, Expression JumpUp, Expression JumpDown) Add(Part part, Unit unit, GridPolicy policy, Column reserve)
    {
        var (options, capacityMw) = (unit.Options, unit.CapacityMw);
        var least = options.MinMw / capacityMw;
        var on = unit.Generates(part.Column("on", capacityMw), policy, least).Costs(Tally.NoLoadCost, options.NoLoadCostPerH / capacityMw);
        var above = unit.Generates(part.Column("output above the minimum", unit.AvailableMw), policy);
        var start = part.Column("start", capacityMw).Costs(Tally.StartCost, options.StartCost / capacityMw).ZeroInFirstHour();
        var stop = start - on + on.Before();
        var output = (least * on) + above;
        var downHours = Math.Min(WholeHours(options.MinDownH), part.Hours - 1);

        part.Require(output + reserve <= Hourly.Following(options.Series) * on);
        part.Require(stop >= 0).FromSecondHour().Lazy();
        part.Require(start.OverLast(WholeHours(options.MinUpH)) <= on).Lazy();

        // The stops of the last hours and what is on now add up to this.
        part.Require(start.OverLast(downHours) + on.Earlier(downHours) <= capacityMw).Lazy();
        if (options.MustRun > 0)
        {
            part.Require(output >= options.MustRun * unit.AvailableMw).MayFail(options.Series is null ? null : Explain);
        }

        return (output, least * start, least * stop);

        string Explain(Breach breach) =>
            Invariant($"'{unit.Name}' must run {-breach.Excess:0.###} MW more than it can: its profile leaves it less than min_mw. ")
            + "Lower min_mw, or empty must_run.";
    }

    private static int WholeHours(double? hours) => (int)Math.Max(1, Math.Ceiling(hours ?? 1));
}
