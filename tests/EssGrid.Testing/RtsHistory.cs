using System.Globalization;
using EssGrid.Core.Scenarios;

namespace EssGrid.Testing;

/// <summary>The RTS-GMLC year in <c>../shared</c>, read without the product's readers.</summary>
public static class RtsHistory
{
    /// <summary>Load over its peak, and wind and sun over their capacities.</summary>
    public static HourlyHistory Totals()
    {
        var (load, wind, solar) = (Total("regional_Load"), Total("wind"), Total("pv"));
        return History([("load", PerUnit(load, load.Max())), ("wind", PerUnit(wind, 2507.9)), ("solar", PerUnit(solar, 1554.5))]);
    }

    /// <summary>Three load areas, four wind farms and 25 solar plants, each over its own peak.</summary>
    public static HourlyHistory Zones() =>
        History([.. Columns("regional_Load").Concat(Columns("wind")).Concat(Columns("pv"))
            .Select(each => (each.Name, PerUnit(each.Values, each.Values.Max())))]);

    /// <summary>The days of some months: by series, then by day, then by hour.</summary>
    public static double[][][] In(this HourlyHistory history, ImmutableArray<int> months) =>
    [
        .. history.Series.Select((_, series) => history.Days
            .Where(day => months.Contains(day.Date.Month))
            .Select(day => day.Values.AsSpan(series * 24, 24).ToArray())
            .ToArray()),
    ];

    private static HourlyHistory History((string Name, double[] Values)[] series) => new(
        [.. series.Select(each => each.Name)],
        [.. Enumerable.Range(0, 366).Select(day =>
            new HistoryDay(new DateOnly(2020, 1, 1).AddDays(day), [.. series.SelectMany(each => each.Values[(day * 24)..((day + 1) * 24)])]))]);

    private static double[] PerUnit(double[] values, double unit) => Array.ConvertAll(values, value => value / unit);

    private static double[] Total(string table) =>
        Columns(table).Select(column => column.Values).Aggregate((sum, values) => [.. sum.Zip(values, (a, b) => a + b)]);

    private static IEnumerable<(string Name, double[] Values)> Columns(string table)
    {
        var rows = File.ReadLines(Repository.Shared($"data/rts-gmlc/DAY_AHEAD_{table}.csv")).Select(line => line.Split(',')).ToArray();
        return rows[0].Select(
            (name, column) => (name, rows[1..].Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)).ToArray())).Skip(4);
    }
}
