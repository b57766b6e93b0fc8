using EssGrid.Core.Scenarios;
using EssGrid.Core.Scenarios.Clustering;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Feeder.Scenarios;

/// <summary>A year's days, and their reduction by k-means: Section 3.2.</summary>
/// <param name="Adequacy">The mean index adequacy (19) in kW for 1, 2, 3… clusters; empty where the count was not chosen by it.</param>
internal sealed record TypicalDays(ImmutableArray<FeederDay> Days, ImmutableArray<double> Adequacy)
{
    public const int MostClustersTried = 20;

    /// <summary>Every day of a year. All growth patterns see the same weather and the same load.</summary>
    public static TypicalDays All(FeederProblem problem, GrowthPattern pattern, int year)
    {
        var (load, pv, dates) = (problem.Load, problem.Pv, problem.Days.Dates);
        var (loadRandom, pvRandom) = (new SeededRandom(problem.Method.Seed, 2 * year), new SeededRandom(problem.Method.Seed, (2 * year) + 1));
        var loadScale = load.Scale * Math.Pow(1 + load.Growth, year - 1);
        var days = new YearWeights(dates).Days.Select((daysPerYear, day) => new FeederDay(
            daysPerYear,
            Times(load.Generator?.Draw(dates[day], loadRandom) ?? DayOf(load.Profile, day), loadScale),
            Times(pv.Generator?.Draw(dates[day], pvRandom) ?? DayOf(pv.Profile, day), pattern.InstalledKw[year - 1]),
            DayOf(problem.Days.ChargePerKwh, day),
            DayOf(problem.Days.DischargePerKwh, day)));
        return new([.. days], []);
    }

    /// <summary>The centres of the year's clusters, and beside them its extreme days as they are.</summary>
    public static TypicalDays Reduced(FeederProblem problem, GrowthPattern pattern, int year)
    {
        var all = All(problem, pattern, year);
        if (problem.Method.Reduction == DayReduction.AllDays)
        {
            return all;
        }

        var (method, loadKw) = (problem.Method, 1000 * problem.Network.Buses.Sum(bus => bus.LoadMw));
        int[] extremes = [.. Extremes(problem, all.Days, loadKw, year).Distinct()];
        ImmutableArray<FeederDay> others = [.. all.Days.Where((_, day) => !extremes.Contains(day))];
        if (others.Length <= (method.Clusters ?? MostClustersTried))
        {
            return all;
        }

        var points = Points(others, loadKw, problem.Days);
        ImmutableArray<double> adequacy =
        [
            .. Enumerable.Range(1, method.Clusters is null ? MostClustersTried : 0)
                .Select(count => KMeans.Fit(points, count, method.Seed, restarts: 1).MeanIndexAdequacy(points)),
        ];
        var labels = KMeans.Fit(points, method.Clusters ?? KMeans.Knee(adequacy) + 1, method.Seed, restarts: 3).Labels;
        var centres = others.Index().GroupBy(day => labels[day.Index], day => day.Item).Select(Centre);
        return new([.. extremes.Select(day => all.Days[day]), .. centres], adequacy);
    }

    /// <summary>
    /// A centre averages peaks away, so the day of the highest load net of PV is always kept. Where money or a limit hangs on the peak,
    /// so is the day that is highest in each hour, since the battery may move the peak to any of them.
    /// </summary>
    private static IEnumerable<int> Extremes(FeederProblem problem, ImmutableArray<FeederDay> days, double loadKw, int year)
    {
        double NetKw(int day, int hour) => (days[day].LoadScale[hour] * loadKw) - days[day].PvKw[hour];
        var hours = Enumerable.Range(0, FeederDay.Hours);
        int[] highest = [.. hours.Select(hour => Enumerable.Range(0, days.Length).MaxBy(day => NetKw(day, hour)))];
        return problem.Limits.SubstationKw is not null
            ? highest.Concat(hours.Select(hour => Enumerable.Range(0, days.Length).MinBy(day => NetKw(day, hour))))
            : year == problem.Years && problem.Economics.UpgradeCost > 0 ? highest
            : [highest[hours.MaxBy(hour => NetKw(highest[hour], hour))]];
    }

    /// <summary>Load and PV in kW. Prices count too where they differ from day to day, scaled so that their mean is the load's.</summary>
    private static double[][] Points(ImmutableArray<FeederDay> days, double loadKw, FeederDays prices)
    {
        var meanPrice = prices.ChargePerKwh.Concat(prices.DischargePerKwh).Average(Math.Abs);
        var pricesVary = meanPrice > 0 && Math.Max(prices.ChargePerKwh.Length, prices.DischargePerKwh.Length) > FeederDay.Hours;
        var priceWeight = loadKw * days.Average(day => day.LoadScale.Average()) / meanPrice / Math.Sqrt(2);
        double[] Prices(FeederDay day) => pricesVary ? Times([.. day.ChargePerKwh, .. day.DischargePerKwh], priceWeight) : [];
        return [.. days.Select(double[] (day) => [.. Times(day.LoadScale, loadKw), .. day.PvKw, .. Prices(day)])];
    }

    private static FeederDay Centre(IEnumerable<FeederDay> members)
    {
        FeederDay[] days = [.. members];
        double[] Mean(Func<FeederDay, double[]> series) => DaySeries.MeanOf(days.Select(series));
        return new(
            days.Sum(day => day.DaysPerYear),
            Mean(day => day.LoadScale),
            Mean(day => day.PvKw),
            Mean(day => day.ChargePerKwh),
            Mean(day => day.DischargePerKwh));
    }

    private static double[] DayOf(ImmutableArray<double> values, int day) =>
        [.. values.AsSpan(values.Length == FeederDay.Hours ? 0 : day * FeederDay.Hours, FeederDay.Hours)];

    private static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);
}
