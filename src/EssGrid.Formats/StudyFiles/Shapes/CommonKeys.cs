using EssGrid.Core.Economics;
using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>The keys that several kinds have, so that each has one range, one default and one wording.</summary>
internal static class CommonKeys
{
    private const double MaxTimeLimitSeconds = 30 * 24 * 3600;

    /// <summary>A yearly rate as a fraction.</summary>
    public static NumberShape Rate { get; } = Shape.In(CommonRanges.Rate);

    /// <summary>The keys <c>inflation</c> and <c>discount</c>.</summary>
    public static Rates Rates(this Keys keys) => new(
        keys.Optional("inflation", Rate, 0, "The yearly rise of prices and upkeep, as a fraction."),
        keys.Required("discount", Rate, "The yearly discount rate, as a fraction."));

    public static void TimeLimit(this Keys keys) => keys.Optional(
        "time_limit_s",
        Shape.Positive.AtMost(MaxTimeLimitSeconds).Check((seconds, key) => key.Study.TimeLimitSeconds = seconds),
        "Stop after this many seconds and write the best plan so far.");

    public static double ChargeEfficiency(this Keys keys) =>
        keys.Required("charge_efficiency", Shape.Efficiency, "The share of the charge that reaches the cells.");

    public static double DischargeEfficiency(this Keys keys) =>
        keys.Required("discharge_efficiency", Shape.Efficiency, "The share of what leaves the cells that is delivered.");

    public static double SocMin(this Keys keys) => keys.Optional("soc_min", Shape.Fraction, 0, "The lowest state of charge.");

    public static double SocMax(this Keys keys) => keys.Optional("soc_max", Shape.Fraction, 1, "The highest state of charge.");

    /// <summary>Checks a battery's <c>soc_min</c>, <c>soc_max</c> and <c>soc_start</c> against each other.</summary>
    public static void CheckSocWindow(StudyKey battery, double socMin, double socMax, double? socStart = null)
    {
        var (lowest, highest) = (Wording.Number(socMin), Wording.Number(socMax));
        if (socMin >= socMax && battery["soc_min"].IsGiven)
        {
            battery["soc_min"].Refuse($"It must be below soc_max, {highest}.");
        }
        else if (socMin >= socMax)
        {
            battery["soc_max"].Refuse($"It must be above soc_min, {lowest}.");
        }
        else if (socStart < socMin || socStart > socMax)
        {
            battery["soc_start"].Refuse($"It must be from soc_min to soc_max, {lowest} to {highest}.");
        }
    }
}
