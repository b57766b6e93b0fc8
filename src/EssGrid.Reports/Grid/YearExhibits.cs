using EssGrid.Core.Scenarios;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Stating;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What only long periods show: the seasons, the hardest week, and the spread of prices. Each is null for a study without any.</summary>
internal sealed class YearExhibits(GridResult result, GridTerms terms)
{
    /// <summary>The dearest hours of a year are many times as dear as the rest, and would flatten them.</summary>
    private const double ShareAboveView = 0.01;

    private readonly Calendar _calendar = Calendar.OfLongestPeriod(result);

    public Section? Levels()
    {
        if (result.Chronology is null || !result.Dispatch.Any(hour => hour.StoredMwh > 0))
        {
            return null;
        }

        var technologies = terms.InService
            .GroupBy(battery => battery.Technology)
            .Select(batteries => (Name: batteries.Key, Shares: SharesOf(batteries.Key, batteries.EnergyMwh())))
            .ToList();
        var levels = new XyChart(
            "How full the new batteries are",
            _calendar.Axis,
            Axis.StateOfCharge,
            [.. technologies.Select(each => new Line(each.Name, _calendar.Days, each.Shares))])
        {
            Note = "Daily means" + terms.OfScenarios,
        };
        var output = _calendar.ByHourAndDay(
            "Output of all storage, by hour and day",
            new("Discharge less charge", "MW"),
            [.. result.Dispatch.Select(hour => hour.DischargeMw - hour.ChargeMw)]);

        var stored = _calendar.DailyMeans([.. result.Dispatch.Select(hour => hour.StoredMwh)]);
        var point = $"As a day's mean, storage holds most on {_calendar.Name(Array.IndexOf(stored, stored.Max()))}, {Mwh(stored.Max())}, "
            + $"and least on {_calendar.Name(Array.IndexOf(stored, stored.Min()))}, {Mwh(stored.Min(), stored.Max())}.";
        output = output with { Note = "Blue is discharge, and orange charge" + terms.OfScenarios };
        return new("Storage through the seasons", terms.YearNote + point, levels, output);

        double[] SharesOf(string technology, double energyMwh) =>
            [.. _calendar.DailyMeans(result.MoreDispatch[Tally.StoredIn(technology).Name]).Select(mwh => mwh / energyMwh)];
    }

    public Section? HardestWeek()
    {
        if (result.Chronology?.HardestWeek is not { } week)
        {
            return null;
        }

        double[] Of(Tally tally) => week.Hourly.GetValueOrDefault(tally.Name, []);
        var calendar = Calendar.Of(result, week.Period, week.IsCommonYear);
        var (firstDay, hours) = (week.Hour / HistoryDay.Hours, week.Hourly.Values.First().Length);
        double[] x = [.. Enumerable.Range(week.Hour, hours).Select(hour => (hour + 0.5) / HistoryDay.Hours)];
        var axis = calendar.Axis with { Range = (firstDay, firstDay + 7) };
        (string Name, Tally Tally, double Sign, Colour Colour)[] sources =
        [
            ("Wind", Tally.Wind, 1, Colour.Green),
            ("Sun", Tally.Solar, 1, Colour.Yellow),
            ("Water", Tally.Hydro, 1, Colour.Sky),
            ("Thermal", Tally.Thermal, 1, Colour.Grey),
            ("Discharge", Tally.Discharge, 1, Colour.Blue),
            ("Unserved", Tally.Unserved, 1, Colour.Red),
            ("Charge", Tally.Charge, -1, Colour.Purple),
        ];
        var columns = sources.Where(source => Of(source.Tally).Any(mw => mw > 1e-3))
            .Select(source => new Columns(source.Name, x, Of(source.Tally).Select(mw => source.Sign * mw)) { Colour = source.Colour });
        var demand = new Line("Demand", x, Of(Tally.Demand)) { Colour = Colour.Black };
        var supply = new XyChart("How demand is met", axis, new("Power", "MW"), [.. columns, demand]);
        var stored = new XyChart("Energy in all storage", axis, new("Level", "MWh") { FromZero = true }, new Line("Level", x, Of(Tally.Stored)));

        var unservedMwh = Math.Round(Of(Tally.Unserved).Sum(), 2);
        var point = $"In the week from {calendar.Name(firstDay)}{(result.Scenarios.Length > 1 ? $" of scenario {week.Scenario}" : "")}, "
            + (unservedMwh > 0
                ? $"{Mwh(unservedMwh)} of load goes unserved, the most of any week."
                : "wind and sun leave the most demand to the rest, and all of it is served.")
            + (Of(Tally.Discharge).Sum() is > 0 and var mwh ? $" Storage delivers {Mwh(mwh)}." : "");
        return new("The hardest week", terms.YearNote + point, Of(Tally.Stored).Any(level => level > 0) ? [supply, stored] : [supply]);
    }

    public Section? PriceDurations()
    {
        if (result.Chronology is not { PriceDurations: [_, ..] with } chronology)
        {
            return null;
        }

        var without = result.Plan.IsEmpty ? [] : chronology.PriceDurationsWithoutStorage;
        double[] shares = [.. with.Select((_, point) => (double)point / (with.Length - 1))];
        var (unit, all) = ($"{terms.Currency} per MWh", with.Concat(without).ToList());
        var usual = new[] { with, without }.SelectMany(prices => prices.Skip((int)(ShareAboveView * prices.Length))).Max();
        var isCut = usual > 0 && all.Max() > 2 * usual;
        var chart = new XyChart(
            "Price duration curve",
            Axis.Percent("Share of the hours that are dearer"),
            new("Price", unit) { FromZero = true, Range = isCut ? (Math.Min(0, all.Min()), 1.5 * usual) : null },
            [
                .. without.Length > 0 ? new[] { new Line("Without storage", shares, without) { Colour = Colour.Orange } } : [],
                new Line(result.Plan.IsEmpty ? "Price" : "With this plan", shares, with) { Colour = Colour.Blue },
            ])
        {
            Note = "The mean of the buses' prices, weighted by their load."
                + (isCut ? $" The dearest hours, at up to {Number(all.Max())}, lie above the chart." : ""),
        };
        string Spread(double[] prices) => $"{Number(prices[^(prices.Length / 20)])} to {Number(prices[prices.Length / 20])}";
        var point = $"In nine hours of ten the price is from {Spread(with)} {unit}"
            + (without.Length > 0 ? $", against {Spread(without)} without this plan." : ".");
        return new("How prices spread over the hours", terms.YearNote + point, chart);
    }

    /// <summary>From the adequacy analysis where there is one, since it has seen many more years.</summary>
    public Section? WhenShortagesFall()
    {
        var isBuilt = !result.Plan.IsEmpty;
        var with = result.Reliability?.WithPlan.UnservedByHourMwh ?? [.. result.Dispatch.Select(hour => _calendar.HourWeight * hour.UnservedMw)];
        var isFresh = with == result.Reliability?.WithPlan.UnservedByHourMwh;
        var without = isBuilt && isFresh ? result.Reliability!.WithoutStorage.UnservedByHourMwh : null;
        var (withByDay, withoutByDay) = (_calendar.DailySums(with), without is null ? [] : _calendar.DailySums(without));
        var (worst, worstByDay) = withoutByDay.Sum() > withByDay.Sum() ? (without!, withoutByDay) : (with, withByDay);
        if (result.Chronology is null || !(worstByDay.Sum() >= 0.01))
        {
            return null;
        }

        var axis = new Axis("Expected unserved load", "MWh") { FromZero = true };
        ImmutableArray<Trace> Lines(double[] x, Func<double[], double[]> sums) =>
        [
            .. without is null ? [] : new[] { new Line("Without storage", x, sums(without)) { Colour = Colour.Orange } },
            new Line(isBuilt ? "With this plan" : "Unserved", x, sums(with)) { Colour = Colour.Blue },
        ];
        var byDay = new XyChart("By day", _calendar.Axis, axis, Lines(_calendar.Days, _calendar.DailySums));
        var byHour = new XyChart("By time of day", Axis.Hours(), axis, Lines(Calendar.Hours, _calendar.SumsByTimeOfDay));

        var hourly = _calendar.SumsByTimeOfDay(worst);
        var point = (isFresh ? "These are the adequacy analysis's fresh draws, and not the scenarios. " : "")
            + $"{(worst == with ? "The" : "Without this plan, the")} most load goes unserved on {_calendar.Name(Array.IndexOf(worstByDay, worstByDay.Max()))}, "
            + $"and over all days in the hour from {Label(Array.IndexOf(hourly, hourly.Max()))}:00.";
        return new("When shortages fall", terms.YearNote + point, byDay, byHour);
    }
}
