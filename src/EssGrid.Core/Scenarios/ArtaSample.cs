using System.Runtime.InteropServices;

namespace EssGrid.Core.Scenarios;

/// <summary>What one period's process is fitted to: for each step of its cycle and each series, a column of observations.</summary>
internal sealed class ArtaSample
{
    private readonly Column[][] _columns;
    private readonly int[] _predecessors;

    /// <param name="columns">By step, then by series. A row is one cycle.</param>
    /// <param name="predecessors">For each row, the row that came just before it in time, or −1.</param>
    private ArtaSample(double[][][] columns, int[] predecessors)
    {
        var matching = new CorrelationMatching(predecessors.Length);
        _columns = Array.ConvertAll(columns, step => Array.ConvertAll(step, values => new Column(values, matching)));
        _predecessors = predecessors;
    }

    public int Steps => _columns.Length;

    public int Series => _columns[0].Length;

    /// <summary>A cycle is a day. A period of one day or less never crosses midnight, so its days are left unlinked.</summary>
    public static ArtaSample OfLevels(HistoryDay[] days, int series, int hours)
    {
        var columns = new double[Math.Min(hours, HistoryDay.Hours)][][];
        for (var hour = 0; hour < columns.Length; hour++)
        {
            columns[hour] = new double[series][];
            for (var s = 0; s < series; s++)
            {
                columns[hour][s] = Array.ConvertAll(days, day => day.At(s, hour));
            }
        }

        return new(columns, [.. Enumerable.Range(0, days.Length).Select(day => hours > HistoryDay.Hours && Follows(days, day) ? day - 1 : -1)]);
    }

    /// <summary>A cycle is an hour.</summary>
    public static ArtaSample OfDifferences(HistoryDay[] days, int series)
    {
        var changes = Enumerable.Range(0, series).Select(_ => new List<double>()).ToArray();
        var predecessors = new List<int>();
        for (var day = 0; day < days.Length; day++)
        {
            for (var hour = Follows(days, day) ? 0 : 1; hour < HistoryDay.Hours; hour++)
            {
                predecessors.Add(hour == 1 && !Follows(days, day) ? -1 : predecessors.Count - 1);
                for (var s = 0; s < series; s++)
                {
                    changes[s].Add(days[day].At(s, hour) - (hour > 0 ? days[day].At(s, hour - 1) : days[day - 1].At(s, HistoryDay.Hours - 1)));
                }
            }
        }

        return new([Array.ConvertAll(changes, change => change.ToArray())], [.. predecessors]);
    }

    /// <summary>Whether a day is the one after its predecessor in the list.</summary>
    public static bool Follows(HistoryDay[] days, int day) => day > 0 && days[day].Date.DayNumber == days[day - 1].Date.DayNumber + 1;

    public ImmutableArray<ImmutableArray<double>> Marginals(int step) =>
        [.. _columns[step].Select(
            column => column.IsConstant ? [column.Sorted[0]] : ImmutableCollectionsMarshal.AsImmutableArray(column.Sorted))];

    /// <summary>The step that lies some steps before another.</summary>
    public int Before(int step, int lag) => (((step - lag) % Steps) + Steps) % Steps;

    /// <summary>The base correlation of each series at a step (rows) with each series <paramref name="lag"/> steps earlier.</summary>
    public double[,] BaseCorrelations(int step, int lag)
    {
        var (later, earlier) = (_columns[step], _columns[Before(step, lag)]);
        var earlierRows = RowsBefore((lag - step + Steps - 1) / Steps);
        var correlations = new double[Series, Series];
        for (var i = 0; i < Series; i++)
        {
            for (var j = 0; j < Series; j++)
            {
                correlations[i, j] = (lag, j - i) switch
                {
                    (0, 0) => 1,
                    (0, < 0) => correlations[j, i],
                    _ when later[i].IsConstant || earlier[j].IsConstant => 0,
                    _ => CorrelationMatching.Match(
                        later[i].Hermite, earlier[j].Hermite, Pearson(later[i].Centred, earlier[j].Centred, earlierRows)),
                };
            }
        }

        return correlations;
    }

    private static double Pearson(double[] later, double[] earlier, int[] earlierRows)
    {
        double product = 0, laterSquares = 0, earlierSquares = 0;
        for (var row = 0; row < later.Length; row++)
        {
            if (earlierRows[row] >= 0)
            {
                var (x, y) = (later[row], earlier[earlierRows[row]]);
                product += x * y;
                laterSquares += x * x;
                earlierSquares += y * y;
            }
        }

        return product == 0 ? 0 : product / Math.Sqrt(laterSquares * earlierSquares);
    }

    private int[] RowsBefore(int cycles)
    {
        var rows = new int[_predecessors.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = row;
            for (var back = 0; back < cycles && rows[row] >= 0; back++)
            {
                rows[row] = _predecessors[rows[row]];
            }
        }

        return rows;
    }

    private sealed class Column
    {
        public Column(double[] values, CorrelationMatching matching)
        {
            Sorted = [.. values];
            Array.Sort(Sorted);
            Hermite = matching.Expand(Sorted);
            var (mean, range) = (values.Average(), Sorted[^1] - Sorted[0]);
            Centred = Array.ConvertAll(values, value => (value - mean) / range);
        }

        public double[] Sorted { get; }

        public double[] Hermite { get; }

        /// <summary>In the order of the rows, and scaled so that no unit can overflow a square.</summary>
        public double[] Centred { get; }

        public bool IsConstant => Sorted[0] == Sorted[^1];
    }
}
