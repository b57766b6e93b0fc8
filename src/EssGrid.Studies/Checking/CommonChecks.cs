using System.Runtime.CompilerServices;
using EssGrid.Core.Batteries;
using EssGrid.Core.Economics;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Checking;

/// <summary>Checks the parts that the problems of several kinds have.</summary>
internal static class CommonChecks
{
    private static readonly WholeRange StepsPerDay = new(1, 60 * DaySeries.MinutesPerDay);

    public static void Rates(Rates rates, Field at)
    {
        at.Number(rates.Inflation, CommonRanges.Rate);
        at.Number(rates.Discount, CommonRanges.Rate);
    }

    public static void CycleLife(CycleLife life, Field at)
    {
        at.Each(life.Table, life.Curve == CycleLifeCurve.Table ? new(1, CommonRanges.MostCycleLifeRows) : WholeRange.Exactly(0), (row, at) =>
        {
            at.Number(row.Depth, CommonRanges.Depth);
            at.Number(row.Cycles, CommonRanges.Cycles);
        });
        foreach (var (index, (shallower, deeper)) in life.Table.Zip(life.Table.Skip(1)).Index())
        {
            var row = at[nameof(life.Table)][index + 1];
            row.Number(deeper.Depth, Interval.Any.Above(shallower.Depth));
            row.Number(deeper.Cycles, Interval.Any.AtMost(shallower.Cycles));
        }
    }

    /// <summary>Checks the members of these names that every battery has.</summary>
    public static void Cells(
        this Field at, double chargeEfficiency, double dischargeEfficiency, double socMin, double socMax, double? socStart = null)
    {
        at.Number(chargeEfficiency, Interval.Efficiency);
        at.Number(dischargeEfficiency, Interval.Efficiency);
        at.Number(socMin, Interval.Fraction);
        at.Number(socMax, Interval.Fraction.Above(socMin));
        at.Number(socStart, Interval.From(socMin, socMax));
    }

    public static void Sizes(
        this Field at, ImmutableArray<double> sizes, Interval range, [CallerArgumentExpression(nameof(sizes))] string key = "")
    {
        at.Numbers(sizes, new(1, CommonRanges.MostSizes), range, key);
        at.Rising(sizes, mayRepeat: false, key);
        if (sizes[^1] == 0)
        {
            at[key].Refuse($"has only the size 0. It must have one above 0.");
        }
    }

    /// <param name="dates">The days that it must cover; none for one day that stands for any.</param>
    /// <param name="stepsPerDay">Those of the series that it must be lined up with.</param>
    public static void Series(
        this Field parent, DaySeries series, ImmutableArray<DateOnly> dates, int stepsPerDay, Interval range,
        [CallerArgumentExpression(nameof(series))] string key = "")
    {
        var at = parent[key];
        at.Whole(series.StepsPerDay, StepsPerDay);
        at.Whole(series.StepsPerDay, WholeRange.Exactly(stepsPerDay));
        at.Length(series.Dates, WholeRange.Exactly(dates.Length));
        foreach (var day in Enumerable.Range(0, dates.Length).Where(day => series.Dates[day] != dates[day]))
        {
            at[nameof(series.Dates)][day].Refuse($"is {series.Dates[day]:O}. It must be {dates[day]:O}, as in the rest of the study.");
        }

        at.Numbers(series.Values, LengthOf(Math.Max(1, dates.Length), stepsPerDay), range.Computed());
    }

    public static WholeRange LengthOf(int rows, int columns) => WholeRange.Exactly(int.CreateSaturating((long)rows * columns));
}
