using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>The linear relaxation of unit commitment: on, start and stop are shares from 0 to 1, so starts cost too little.</summary>
internal static class Commitment
{
    public static (Column Start, Column Stop) Add(Part part, Unit unit, Column output, Column reserve)
    {
        var options = unit.Options;
        var on = part.Column("on", 1).Costs(Tally.NoLoadCost, options.NoLoadCostPerH);
        var start = part.Column("start", 1).Costs(Tally.StartCost, options.StartCost).ZeroInFirstHour();
        var stop = part.Column("stop", 1).ZeroInFirstHour();

        part.Require(options.MinMw * on <= output).MayFail(options is { MustRun: > 0, Series: not null } ? Explain : null);
        part.Require(output + reserve <= unit.AvailableMw * on);
        part.Require((on - on.Before()).Is(start - stop)).FromSecondHour();
        part.Require(start.OverLast(WholeHours(options.MinUpH)) <= on).Lazy();
        part.Require(stop.OverLast(WholeHours(options.MinDownH)) + on <= 1).Lazy();
        return (start, stop);

        string Explain(Breach breach) =>
            Invariant($"'{unit.Name}' must run, and its profile leaves it {breach.Excess:0.###} MW short of min_mw. ")
            + "Lower min_mw, or empty must_run.";
    }

    private static int WholeHours(double? hours) => (int)Math.Max(1, Math.Ceiling(hours ?? 1));
}
