using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Consumer;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>Load, PV and tariff on the same days and at the same step.</summary>
internal sealed record SiteDays(
    ImmutableArray<DateOnly> Dates,
    DaySeries LoadKw,
    DaySeries PvKw,
    Tariff Tariff,
    ImmutableSortedDictionary<string, string> BorrowedMonths)
{
    private const int UsualDemandWindowMinutes = 15;
    private const double NearlyWhole = 0.9;

    /// <summary>The calendar for a day that repeats under a tariff that needs one. It has no leap day.</summary>
    private const int PlainYear = 2023;

    public static SiteDays LineUp(SeriesInput load, SeriesInput? pv, TariffInput tariff, StudyKey study)
    {
        TimeSlot[] slots = [.. tariff.Slots];
        if (load.Days.IsTypicalYear && slots.Any(slot => slot.Weekdays != TimeSlot.AllWeek))
        {
            throw new BadInputException(
                load.Key.Place,
                "load is a typical year, which has no weekdays, but the tariff varies by weekday. Give it real dates, or 'start'.");
        }

        SeriesInput?[] inputs = [load, pv, tariff.Buy.Series, tariff.Sell?.Series];
        if (inputs.All(input => input?.Days.Dates.IsEmpty != false)
            && (!tariff.DemandCharges.IsEmpty || slots.Any(slot => slot.NeedsDates())))
        {
            inputs[0] = load with { Days = ThroughAYear(load.Days) };
            study.Study.Fact("Calendar", Invariant($"the same day on every date of {PlainYear}, since the tariff needs months or weekdays"));
        }

        var series = SeriesLineUp.Align(study, inputs, StepsPerDay(inputs, slots, tariff, study))
            .Select(days => days with { IsTypicalYear = false })
            .ToArray();
        WarnOfShortSpans(series[0].Dates, tariff, load.Key);
        var missing = new MissingMonths(series[0].Dates, tariff);
        if (!missing.Borrowed.IsEmpty)
        {
            series = Array.ConvertAll(series, missing.AddTo);
            load.Key.Warn(
                Invariant($"lacks {missing.Borrowed.Count} of the 12 months, and the tariff has seasons. ")
                + "Each is billed under its own tariff, on the days of the nearest month that is there.");
        }

        // A net meter counts export as negative load. It is generation that the site had no use for, like spare PV.
        var loadKw = series[0].Select(netKw => Math.Max(0, netKw));
        var pvKw = series[1].Zip(series[0], (givenKw, netKw) => givenKw + Math.Max(0, -netKw));
        var buy = tariff.Buy.Over(series[2]);
        var sell = tariff.Sell?.Over(series[3]) ?? series[3];
        if (!tariff.SellsAllPv)
        {
            WarnOfSellingAboveBuying(pvKw, buy, sell, study["tariff"]);
        }

        var priced = new Tariff(buy.Compact(), sell.Compact(), tariff.DemandCharges, tariff.FixedPerYear);
        return new(loadKw.Dates, loadKw.Compact(), pvKw.Compact(), priced with { SellsAllPv = tariff.SellsAllPv }, missing.Borrowed);
    }

    /// <summary>The finest step of the series and of the tariff's periods, but none finer than the meter's demand window.</summary>
    private static int StepsPerDay(SeriesInput?[] inputs, TimeSlot[] slots, TariffInput tariff, StudyKey study)
    {
        var finest = inputs.Max(input => input?.Days.StepsPerDay ?? 1);
        var steps = TimeSlot.StepsPerDay(slots, 24 % finest == 0 ? 24 : finest);
        if (tariff.DemandCharges.IsEmpty)
        {
            return steps;
        }

        var window = tariff.DemandWindowMinutes ?? UsualDemandWindowMinutes;
        var loadMinutes = DaySeries.MinutesPerDay / inputs[0]!.Days.StepsPerDay;
        if (tariff.DemandWindowMinutes < loadMinutes && loadMinutes <= 60)
        {
            inputs[0]!.Key.Warn(
                Invariant($"has steps of {loadMinutes} minutes, but demand is billed on {window}. The real peaks are higher and sharper."));
        }

        if (steps * window <= DaySeries.MinutesPerDay)
        {
            return steps;
        }

        steps = DaySeries.MinutesPerDay / window;
        study.Study.Fact("Demand window", Invariant($"every series is averaged over the meter's {window} minutes"));
        return TimeSlot.StepsPerDay(tariff.DemandCharges.SelectMany(charge => charge.Slots), steps) == steps
            ? steps
            : throw new BadInputException(
                study["tariff"].Place,
                Invariant($"tariff has a demand charge that starts or ends inside a window of {window} minutes. ")
                + "Change its hours or demand_window_minutes.");
    }

    private static DaySeries ThroughAYear(DaySeries day) => new(
        [.. Enumerable.Range(0, ConsumerProblem.DaysPerYear).Select(new DateOnly(PlainYear, 1, 1).AddDays)],
        day.StepsPerDay,
        [.. Enumerable.Repeat(day.Values, ConsumerProblem.DaysPerYear).SelectMany(values => values)]);

    private static void WarnOfShortSpans(ImmutableArray<DateOnly> dates, TariffInput tariff, StudyKey key)
    {
        if (dates.Length > 1 && dates.Length < NearlyWhole * ConsumerProblem.DaysPerYear)
        {
            key.Warn(
                Invariant($"is studied on {dates.Length} days, which stand for the whole year. ")
                + "Seasons that they miss may change the answer.");
        }

        var partial = dates.CountBy(date => new DateOnly(date.Year, date.Month, 1))
            .Where(month => month.Value < NearlyWhole * DateTime.DaysInMonth(month.Key.Year, month.Key.Month))
            .Select(month => Invariant($"{month.Key:yyyy-MM}"))
            .ToArray();
        if (!tariff.DemandCharges.IsEmpty && partial.Length > 0)
        {
            key.Warn($"lacks days of {Wording.Shorten(string.Join(", ", partial))}. "
                + "Their demand charges are billed on the peaks that remain, which may be lower than the real ones.");
        }
    }

    private static void WarnOfSellingAboveBuying(DaySeries pvKw, DaySeries buy, DaySeries sell, StudyKey key)
    {
        var sunny = Enumerable.Range(0, pvKw.Values.Length).Where(step => pvKw.Values[step] > 0).ToArray();
        var dearer = Array.FindAll(sunny, step => sell.Values[step] > Math.Max(0, buy.Values[step]));
        if (dearer is [var first, ..])
        {
            key.Warn(
                Invariant($"pays more for selling a kWh than buying one costs in {100.0 * dearer.Length / sunny.Length:G3}% of the hours ")
                + Invariant($"with PV, such as {sell.Values[first]:G6} against {buy.Values[first]:G6}. ")
                + "The study then sells the PV and buys the load, which takes a meter of its own for the PV. "
                + "Check the prices and their units.");
        }
    }
}
