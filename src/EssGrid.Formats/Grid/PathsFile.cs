using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Reads sample paths from a table with a row for each scenario, period and hour, and a column for each series.</summary>
internal static class PathsFile
{
    public const int MaxPaths = 100_000;

    /// <summary>Given paths travel with the study, to every silo.</summary>
    public const int MaxValues = 50_000_000;

    public const string Probability = "probability";

    /// <summary>Three times 0.3333 passes; three times 0.33 does not.</summary>
    private const double RoundingOfSum = 5e-4;

    public static ImmutableArray<string> KeyColumns { get; } = ["scenario", "period", "hour", Probability];

    /// <returns>Null where there were faults.</returns>
    public static GridScenarios? Read(string name, StudyKey key, ImmutableArray<FarmRow> farms)
    {
        if (key.Files.ReadTable(name, key.Place, new() { Headers = ["scenario", "period", "hour", Profiles.Load] }) is not { } table)
        {
            return null;
        }

        var series = SeriesOf(table, farms, key);
        if ((long)table.RowCount * series.Length > MaxValues)
        {
            throw new BadInputException(
                new Place(table.Path),
                Invariant($"The paths hold more than {MaxValues:N0} values. Give fewer, or have them drawn by 'scenarios.arta'."));
        }

        var columns = series.Select(each => Values(table, each, key.Diagnostics)).ToList();
        var rows = PathRows.Arrange(table, key.Diagnostics);
        var probabilities = rows is null ? null : Probabilities(table, rows, key.Diagnostics);
        if (rows is not { IsWhole: true } || probabilities is null || columns.Contains(null))
        {
            return null;
        }

        GivenPath PathAt(string path, int index) =>
            new(path, probabilities[index], [.. columns.SelectMany(column => rows.RowsOf(index).Select(row => column![row]))]);
        return new(new(rows.Periods, series), [.. rows.Paths.Select(PathAt)], Drawn: null);
    }

    /// <summary>Load, then wind and solar where the table has them, then the farms' other profiles.</summary>
    private static ImmutableArray<string> SeriesOf(Table table, ImmutableArray<FarmRow> farms, StudyKey key)
    {
        var offered = table.Headers.Where(header => header.Length > 0 && Profiles.IndexOf(KeyColumns, header) < 0).ToList();
        Profiles.Require(farms, offered, $"add the column to {Path.GetFileName(table.Path)}", key.Diagnostics);
        string[] wanted = [Profiles.Wind, Profiles.Solar, .. farms.Select(farm => farm.Profile)];
        ImmutableArray<string> series =
            [Profiles.Load, .. wanted.DistinctBy(name => HeaderName.Key(name)).Where(name => Profiles.IndexOf(offered, name) >= 0)];
        table.AccountForSpare([.. KeyColumns, .. series], Probability, ["weight", "likelihood", "p"], key);
        return series;
    }

    private static double[]? Values(Table table, string series, Diagnostics diagnostics)
    {
        var values = table.Require(series) is >= 0 and var column ? table.NumbersWithGaps(column) : null;
        var highest = Profiles.Highest(series);
        using var faults = new LimitedFaults(diagnostics, table.Path, $"values of {HeaderName.Quote(series)} are out of range");
        for (var row = 0; row < values?.Length; row++)
        {
            if (values[row] < 0 || values[row] > highest)
            {
                faults.Add(table.At(row).Line, Invariant($"{HeaderName.Quote(series)} is {values[row]}. {Profiles.Range(series)}"));
            }
        }

        return values;
    }

    /// <summary>A path's probability stands on each of its rows, or on one with the others empty. Without the column all are equal.</summary>
    private static double[]? Probabilities(Table table, PathRows rows, Diagnostics diagnostics)
    {
        var column = table.Find(Probability);
        if (column < 0)
        {
            return [.. rows.Paths.Select(_ => 1.0 / rows.Paths.Length)];
        }

        if (table.Numbers(column, allowMissing: true) is not { } cells)
        {
            return null;
        }

        var probabilities = new double[rows.Paths.Length];
        using var faults = new LimitedFaults(diagnostics, table.Path, "scenarios have a wrong probability");
        foreach (var (path, name) in rows.Paths.Index())
        {
            var own = rows.RowsOf(path).Where(row => row >= 0).Order().ToList();
            var given = own.Where(row => !table.Cell(row, column).IsEmpty).DefaultIfEmpty(own.FirstOrDefault()).ToList();
            var probability = probabilities[path] = cells[given[0]];
            string Said(int row) => $"The probability of scenario {HeaderName.Quote(name)} is {HeaderName.Quote(table.Cell(row, column))}";
            if (probability is not (> 0 and <= 1))
            {
                faults.Add(table.At(given[0]).Line, $"{Said(given[0])}. It must be above 0 and no more than 1.");
            }
            else if (given.FindIndex(row => cells[row] != probability) is > 0 and var other)
            {
                faults.Add(
                    table.At(given[other]).Line,
                    Invariant($"{Said(given[other])} here and {probability} on line {table.At(given[0]).Line}. Give it one."));
            }
        }

        return faults.Count == 0 ? AddingUpToOne(probabilities, table.HeaderPlace, diagnostics) : null;
    }

    private static double[]? AddingUpToOne(double[] probabilities, Place place, Diagnostics diagnostics)
    {
        var sum = probabilities.Sum();
        var found = $"The probabilities of the {probabilities.Length} scenarios add up to {Wording.Number(sum)}";
        if (Math.Abs(sum - 1) > RoundingOfSum)
        {
            diagnostics.Fault(place, $"{found}. Make them add up to 1, or remove the column to make them equal.");
            return null;
        }

        if (Math.Abs(sum - 1) < 1e-10)
        {
            return probabilities;
        }

        diagnostics.Warn(place, $"{found}, and were scaled to add up to 1.");
        return [.. probabilities.Select(probability => probability / sum)];
    }
}
