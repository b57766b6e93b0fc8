using System.Globalization;

namespace EssGrid.Core.Scenarios;

/// <summary>Fits an <see cref="ArtaModel"/> to history.</summary>
public static class ArtaFit
{
    /// <summary>The fewest days from which a period's distributions and correlations are estimated.</summary>
    public const int FewestDays = 14;

    public const int MostSeries = 200;

    private const int PathsToMeasureClipping = 200;

    /// <summary>Why the history cannot be fitted, in words for a user. Empty if it can.</summary>
    public static ImmutableArray<string> Faults(HourlyHistory history, ImmutableArray<ArtaPeriod> periods)
    {
        var faults = ImmutableArray.CreateBuilder<string>();
        if (history.Series.Length is 0 or > MostSeries)
        {
            faults.Add(
                $"The history has {history.Series.Length} series, and ARTA takes 1 to {MostSeries}. Let plants in one area share a series.");
        }

        foreach (var period in ArtaYear.Fits(periods) ? MonthsOf(periods[0]) : periods)
        {
            var days = DaysOf(history, period);
            var months = string.Join(", ", period.Months.Select(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName));
            var midnights = Enumerable.Range(0, days.Length).Count(day => ArtaSample.Follows(days, day));
            if (days.Length < FewestDays)
            {
                faults.Add($"Period '{period.Name}' needs at least {FewestDays} whole days of history in {months}, and the series have "
                    + $"{days.Length} in common. Give a longer history, or periods whose months it covers.");
            }
            else if (period.Hours > HistoryDay.Hours && midnights < FewestDays - 1)
            {
                faults.Add($"Period '{period.Name}' runs past midnight, so it needs at least {FewestDays - 1} days in {months} that follow "
                    + $"another day of the history, and there are {midnights}. Give a history of consecutive days, or periods of 24 hours.");
            }
        }

        return faults.ToImmutable();
    }

    /// <exception cref="ArgumentException">There are <see cref="Faults"/>.</exception>
    public static ArtaModel Fit(HourlyHistory history, ImmutableArray<ArtaPeriod> periods, ArtaTransform transform = ArtaTransform.Levels)
    {
        if (Faults(history, periods) is [var fault, ..])
        {
            throw new ArgumentException(fault, nameof(history));
        }

        var layout = new PathLayout([.. periods.Select(period => new Period(period.Name, period.Hours, period.Weight))], history.Series);
        var isYear = transform == ArtaTransform.Levels && ArtaYear.Fits(periods);
        var fitted = isYear ? [.. ArtaPeriod.Seasons.Select(season => season with { Hours = periods[0].Hours })] : periods;
        var processes = new ArtaProcess[fitted.Length];
        Parallel.For(0, fitted.Length, period => processes[period] = FitPeriod(history, fitted[period], transform));
        var model = new ArtaModel(layout, Bands(history, isYear ? MonthsOf(periods[0]) : periods), [.. processes], [])
        {
            Months = isYear ? [.. MonthsOf(periods[0]).Select(month => FitMonth(history, month))] : null,
        };
        return transform == ArtaTransform.Differences ? model with { Warnings = [ClippingWarning(model)] } : model;
    }

    /// <summary>A whole year, as a period for each month.</summary>
    private static ImmutableArray<ArtaPeriod> MonthsOf(ArtaPeriod year) =>
    [
        .. Enumerable.Range(0, year.Hours).CountBy(hour => ArtaYear.DateOf(hour, year.Hours).Month)
            .Select(month => year with { Months = [month.Key], Hours = month.Value }),
    ];

    private static ArtaMonth FitMonth(HourlyHistory history, ArtaPeriod month)
    {
        var sample = ArtaSample.OfLevels(DaysOf(history, month), history.Series.Length, HistoryDay.Hours);
        return new([.. Enumerable.Range(0, HistoryDay.Hours).Select(sample.Marginals)]);
    }

    private static ArtaProcess FitPeriod(HourlyHistory history, ArtaPeriod period, ArtaTransform transform)
    {
        var (days, count) = (DaysOf(history, period), history.Series.Length);
        if (transform == ArtaTransform.Levels)
        {
            return BaseProcessFit.Fit(ArtaSample.OfLevels(days, count, period.Hours));
        }

        var series = Enumerable.Range(0, count);
        IEnumerable<double> Observations(int s) => history.Days.SelectMany(day => day.Values.Slice(s * HistoryDay.Hours, HistoryDay.Hours));
        return BaseProcessFit.Fit(ArtaSample.OfDifferences(days, count)) with
        {
            Summation = new(
                [.. days.Select(day => series.Select(s => day.At(s, 0)).ToImmutableArray())],
                [.. series.Select(s => Observations(s).Min())],
                [.. series.Select(s => Observations(s).Max())]),
        };
    }

    private static HistoryDay[] DaysOf(HourlyHistory history, ArtaPeriod period) =>
        [.. history.Days.Where(day => period.Months.Contains(day.Date.Month)).OrderBy(day => day.Date.DayNumber)];

    private static PathBands Bands(HourlyHistory history, ImmutableArray<ArtaPeriod> periods)
    {
        List<double> low = [], mean = [], high = [];
        var days = periods.Select(period => DaysOf(history, period)).ToArray();
        for (var series = 0; series < history.Series.Length; series++)
        {
            for (var period = 0; period < periods.Length; period++)
            {
                var byHour = Enumerable.Range(0, Math.Min(periods[period].Hours, HistoryDay.Hours))
                    .Select(hour => Array.ConvertAll(days[period], day => day.At(series, hour)))
                    .Select(values => (Low: values.Min(), Mean: values.Average(), High: values.Max()))
                    .ToArray();
                for (var hour = 0; hour < periods[period].Hours; hour++)
                {
                    low.Add(byHour[hour % HistoryDay.Hours].Low);
                    mean.Add(byHour[hour % HistoryDay.Hours].Mean);
                    high.Add(byHour[hour % HistoryDay.Hours].High);
                }
            }
        }

        return new([.. low], [.. mean], [.. high]);
    }

    private static string ClippingWarning(ArtaModel model)
    {
        var clipped = new int[model.Layout.Series.Length];
        for (var path = 0; path < PathsToMeasureClipping; path++)
        {
            model.Draw(seed: 0, path, clipped);
        }

        var shares = model.Layout.Series.Select((name, series) =>
            string.Create(
                CultureInfo.InvariantCulture, $"{100.0 * clipped[series] / (PathsToMeasureClipping * model.Layout.Hours()):0}% of {name}"));
        return $"With 'transform: differences' about {string.Join(", ", shares)} values leave the range of the history and are clipped, "
            + "and the paths ignore the time of day, so the sun may shine at night. 'transform: levels' has neither fault.";
    }
}
