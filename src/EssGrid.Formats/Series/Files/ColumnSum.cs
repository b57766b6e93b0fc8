namespace EssGrid.Formats.Series;

/// <summary>Adds up columns that have gaps.</summary>
internal static class ColumnSum
{
    /// <summary>Both registers may count in the interval in which one hands over to the other.</summary>
    private const double MostOverlap = 0.2;

    /// <summary>
    /// NaN in a row where a column is missing. Columns that take turns, as a meter's day and night registers do, are missing only
    /// where all of them are.
    /// </summary>
    public static double[] Of(double[][] columns)
    {
        var gappy = columns.Where(column => column.Count(double.IsNaN) >= 0.01 * column.Length).ToList();
        var takingTurns = gappy.Where(column => gappy.Any(other => TakeTurns(column, other))).ToList();
        var sum = new double[columns[0].Length];
        foreach (var column in columns)
        {
            var mayRest = takingTurns.Contains(column);
            for (var row = 0; row < sum.Length; row++)
            {
                sum[row] += mayRest && double.IsNaN(column[row]) ? 0 : column[row];
            }
        }

        for (var row = 0; takingTurns.Count > 0 && row < sum.Length; row++)
        {
            sum[row] = takingTurns.All(column => double.IsNaN(column[row])) ? double.NaN : sum[row];
        }

        return sum;
    }

    /// <summary>Whether each has values, and nearly all of them where the other has none.</summary>
    public static bool TakeTurns(double[] one, double[] other)
    {
        var both = one.Zip(other).Count(pair => !double.IsNaN(pair.First + pair.Second));
        return both < MostOverlap * Math.Min(one.Count(double.IsFinite), other.Count(double.IsFinite));
    }
}
