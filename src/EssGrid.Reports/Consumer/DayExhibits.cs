using System.Globalization;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Consumer;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Consumer;

/// <summary>Charts over the hours of a day: the battery's operation (Figures 6 and 10) and the clusters (Figures 3, 4, 7 and 8).</summary>
internal sealed class DayExhibits(ConsumerResult result, string currency)
{
    private const int MostClusters = 9;

    public Section? Operation()
    {
        if (result.Best.Battery is null)
        {
            return null;
        }

        var (day, which) = ShownDay();
        var soldKw = day.PvKw.Select((pvKw, step) => pvKw - day.PvUsedKw[step] - day.PvCurtailedKw[step]);
        var hours = Axis.StepEdges(day.LoadKw.Length);
        Line Held(string name, IEnumerable<double> values, Colour colour) => new(name, hours, values) { Steps = true, Colour = colour };
        Trace[] pv =
        [
            Held("PV used", day.PvUsedKw, Colour.Yellow),
            Held("PV sold", soldKw, Colour.Green),
            Held("PV curtailed", day.PvCurtailedKw, Colour.Red),
        ];
        var power = new XyChart("Power at the site", Axis.Hours(), Axis.PowerKw,
        [
            Held("Load", day.LoadKw, Colour.Grey),
            .. pv.Where(trace => trace.Y.Any(powerKw => powerKw > 0)),
            Held("Bought", day.BoughtKw, Colour.Black),
            Held("Battery (charging above 0)", day.BatteryKw, Colour.Blue),
        ]);
        var charge = new XyChart(
            "State of charge",
            Axis.Hours(),
            Axis.StateOfCharge,
            new Line("State of charge", hours, day.StoredKwh.Prepend(StoredBefore(day)).Select(kwh => kwh / result.Best.EnergyKwh)));
        var price = new XyChart(
            "Price of energy", Axis.Hours(), Axis.Money("Price", currency, "per kWh") with { FromZero = true },
            Held("Price", day.BuyPerKwh, Colour.Orange));
        var deliveredKwh = day.BatteryKw.Sum(powerKw => Math.Max(0, -powerKw)) * 24 / day.LoadKw.Length;
        var span = result.ScenarioUnit == ScenarioUnit.Month
            ? "Its level carries across midnight, and each month ends at the level at which it began."
            : "Each day is a separate scenario, which ends at the level at which it began: no energy is carried from one day to the next.";
        return new("A day's operation", $"On {which}, the battery delivers {Kwh(deliveredKwh)}. {span}", power, charge, price);
    }

    public Section? Clusters()
    {
        if (result.Clusters.IsEmpty)
        {
            return null;
        }

        var kinds =
            string.Join(" and ", result.Clusters.Select(series => $"{Count(series.CentresKw.Length, "kind")} of {series.Series} day"));
        var point = $"The days fall into {kinds}, which make {Count(result.Scenarios.Length, "scenario")}."
            + (result.Best.Battery is not null && result.RealDaysProfit is { } real
                ? $" They give the best battery a profit of {Money(result.Best.ExpectedProfit, currency)}; "
                    + $"the real days give it {Money(real, currency)}."
                : "");
        return new("The scenarios", point, [.. result.Clusters.SelectMany(series => (Exhibit[])[Centres(series), Index(series)])]);
    }

    private static XyChart Centres(ClusterFinding series) =>
        new($"The mean {series.Series} of each cluster", Axis.Hours(), Axis.PowerKw with { FromZero = true },
    [
        .. series.CentresKw.Take(MostClusters).Select((centre, i) =>
            new Line($"Cluster {Label(i + 1)} ({Percent(series.Probabilities[i])})", Axis.StepEdges(centre.Length), centre) { Steps = true }),
    ]);

    private static XyChart Index(ClusterFinding series)
    {
        var counts = series.Index.Select(index => (double)index.Clusters).ToArray();
        Line Of(string name, Func<CountIndex, double> index) =>
            new(name, counts, series.Index.Select(index).Select(value => double.IsFinite(value) ? value : double.NaN)) { Dots = true };
        return new(
            $"How well each count of clusters separates the {series.Series} days",
            Axis.Count("Clusters"),
            new("Calinski-Harabasz index", "ratio"),
            Of("Gaussian mixture", index => index.Gmm),
            Of("k-means", index => index.Kmeans));
    }

    /// <summary>The level at a day's start: where the day before it in its scenario ended, or for the first, where the last did.</summary>
    private double StoredBefore(DayOperation day)
    {
        var days = result.Scenarios.First(scenario => scenario.Days.Contains(day)).Days;
        return days[(days.IndexOf(day) + days.Length - 1) % days.Length].StoredKwh[^1];
    }

    /// <summary>Under demand charges the day that matters most; otherwise an ordinary one.</summary>
    private (DayOperation Day, string Which) ShownDay()
    {
        static string Date(DayOperation day) => day.Date?.ToString("dddd d MMMM yyyy", CultureInfo.InvariantCulture) ?? "";
        if (result.ScenarioUnit == ScenarioUnit.Month)
        {
            var day = result.Scenarios.SelectMany(month => month.Days).MaxBy(day => day.LoadKw.Zip(day.PvKw, (load, pv) => load - pv).Max())!;
            return (day, $"{Date(day)}, the day of the highest peak");
        }

        if (result.ScenarioUnit == ScenarioUnit.Cluster)
        {
            var likeliest = result.Scenarios.MaxBy(scenario => scenario.Probability)!;
            return (likeliest.Days[0], $"a day of the likeliest scenario ({likeliest.Name})");
        }

        var median = result.Scenarios.OrderBy(scenario => scenario.Profit).ElementAt(result.Scenarios.Length / 2).Days[0];
        return (median, result.Scenarios.Length == 1 ? "the study's day" : $"{Date(median)}, the day of median profit");
    }
}
