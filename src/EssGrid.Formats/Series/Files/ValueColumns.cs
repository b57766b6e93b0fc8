using System.Globalization;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>Finds the columns that the user means, and adds them up.</summary>
/// <param name="registers">Columns of names, which may be numbers.</param>
internal sealed class ValueColumns(Table table, StampColumns stamps, SeriesSource source, int[]? registers = null)
{
    private IEnumerable<int> All => Enumerable.Range(0, table.Headers.Length);

    private List<int> Numeric => field ??= [.. All.Where(HoldsValues)];

    private string Choices => table.HasHeader
        ? $"The columns with values are {Wording.List(Numeric.Select(NameOf))}."
        : $"The file has no header, so give its position: {string.Join(" or ", Numeric.Take(20).Select(Position))}.";

    public int[] Choose()
    {
        if (Numeric.Count == 0 && source.Columns.IsEmpty)
        {
            throw new BadInputException(table.HeaderPlace, "No column holds numbers. Write digits alone, with the unit in the header.");
        }

        int[] chosen = source.Columns switch
        {
            [] when Numeric is [var only] => [only],
            [] when Numeric.FindAll(column => !IsMeterNumber(column)) is [var only] => [only],
            [] => [Usual() ?? throw Unnamed()],
            [var word] when word.Equals("all", StringComparison.OrdinalIgnoreCase) && Numeric.Count > 0 && !table.Headers.Contains(word) =>
                [.. Numeric],
            _ => [.. source.Columns.Select(Named)],
        };
        return chosen.Distinct().Count() == chosen.Length
            ? chosen
            : throw new BadInputException(
                table.HeaderPlace,
                $"{source.Setting("column")} names one column twice: {Wording.List(source.Columns)}. Name each once.");
    }

    /// <summary>Each column's values; NaN where one is missing, or is a logger's mark for that.</summary>
    public static double[][] Readings(Table table, int[] columns)
    {
        var isEpw = WeatherFile.IsEpw(table.Cells);
        var numbers = Array.ConvertAll(columns, column => table.Numbers(column, allowMissing: true));
        var readings = Array.ConvertAll(numbers, values => values ?? throw new BadInputException([]));
        foreach (var (column, values) in columns.Zip(readings))
        {
            for (var row = 0; row < values.Length; row++)
            {
                if (isEpw ? WeatherFile.IsMissingInEpw(column, values[row]) : WeatherFile.IsMissingMark(values[row]))
                {
                    values[row] = double.NaN;
                }
            }
        }

        return readings;
    }

    public bool HoldsValues(int column) => registers?.Contains(column) != true && !stamps.Holds(column) && HoldsNumbers(column);

    /// <summary>The sum of some columns; NaN in a row where it is unknown.</summary>
    public double[] Sum(int[] columns)
    {
        var parts = Readings(table, columns);
        var sum = ColumnSum.Of(parts);
        bool IsTotal(double[] part) =>
            part.Any(value => value > 0) && part.Zip(sum)
                .All(pair => !(Math.Abs((2 * pair.First) - pair.Second) > 0.002 * Math.Abs(pair.Second) + 1e-9));
        if (source.Columns.Length == 1 && columns.Length > 2 && sum.Any(double.IsFinite)
            && Array.FindIndex(parts, IsTotal) is >= 0 and var total)
        {
            throw new BadInputException(
                table.HeaderPlace,
                $"{table.Label(columns[total])} is the total of the other columns, so 'all' would count everything twice. "
                + $"Set {source.Setting("column")} to it.");
        }

        return sum;
    }

    private static string Position(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);

    private string NameOf(int column) => table.Headers[column].Length > 0 ? table.Headers[column] : Position(column);

    private int? Usual() =>
        source.UsualColumns.Select(name => NameMatch.Whole(table.Headers, name, isCodePage: false))
            .FirstOrDefault(found => found.Count == 1)?[0];

    private BadInputException Unnamed()
    {
        var comma = !table.HasHeader && table is { Headers.Length: 2, Cells.Delimiter: ',' }
            ? $" If the comma is a decimal mark, set {source.Setting("decimal", "comma")}."
            : "";
        return new(table.HeaderPlace, $"Several columns hold values. Set {source.Setting("column")}. {Choices}{comma}");
    }

    private bool IsMeterNumber(int column) =>
        RegisterRows.NamesAnId(table.Headers[column]) && StampColumns.Sample(table, column).Distinct().Count() == 1;

    private bool HoldsNumbers(int column)
    {
        var cells = StampColumns.Sample(table, column);
        return cells.Count > 0
            ? 2 * cells.Count(cell => NumberText.Classify(cell) != NumberForm.None) >= cells.Count
            : Enumerable.Range(0, table.RowCount).Any(row => NumberText.Classify(table.Cell(row, column)) != NumberForm.None);
    }

    private int Named(string name) => Matching(name) switch
    {
        [var only] => only,
        [] => throw new BadInputException(table.HeaderPlace, $"There is no column {Wording.Quote(name)}. {Choices}"),
        var several => throw new BadInputException(
            table.HeaderPlace,
            $"{Wording.Quote(name)} fits several columns: {Wording.List(several.Select(column => table.Headers[column]))}. "
            + "Give the whole header, or the column's position."),
    };

    /// <summary>By the whole header, then by position, then by its start.</summary>
    private List<int> Matching(string name) =>
        NameMatch.Whole(table.Headers, name, table.Cells.IsCodePage) is [_, ..] whole ? whole
        : All.Where(column => Position(column) == name).ToList() is [_] numbered
            && !table.Headers.Any(header => header is [>= '0' and <= '9', ..]) ? numbered
        : NameMatch.ByStart(table.Headers, name, table.Cells.IsCodePage);
}
