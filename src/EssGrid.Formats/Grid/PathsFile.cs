using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>Reads sample paths from a table with a row for each scenario, period and hour, and a column for each series.</summary>
internal static class PathsFile
{
    public const string Probability = "probability";
    public const string PeriodWeight = "period_weight";

    /// <summary>Three times 0.3333 passes; three times 0.33 does not.</summary>
    private const double RoundingOfSum = 5e-4;

    public static ImmutableArray<string> KeyColumns { get; } = ["scenario", "period", "hour", Probability, PeriodWeight];

    /// <returns>Null where there were faults.</returns>
    public static GridScenarios? Read(string name, StudyKey key, Profiles profiles)
    {
        if (key.Files.ReadTable(name, key.Place, new() { Headers = ["scenario", "period", "hour", Profiles.Load] }) is not { } table)
        {
            return null;
        }

        var series = SeriesOf(table, profiles, key);
        if ((long)table.RowCount * series.Length > MostGivenValues)
        {
            throw new BadInputException(
                new Place(table.Path),
                Invariant($"The paths hold more than {MostGivenValues:N0} values. Give fewer, or have them drawn by 'scenarios.arta'."));
        }

        var columns = series.Select(each => Values(table, each, profiles, key.Diagnostics)).ToList();
        var rows = PathRows.Arrange(table, key.Diagnostics);
        var probabilities = rows is null ? null : Probabilities(table, rows, key.Diagnostics);
        var periods = rows is null ? null : Weighed(table, rows, key.Diagnostics);
        if (rows is not { IsWhole: true } || probabilities is null || periods is null || columns.Contains(null))
        {
            return null;
        }

        GivenPath PathAt(string path, int index) =>
            new(path, probabilities[index], [.. columns.SelectMany(column => rows.RowsOf(index).Select(row => column![row]))]);
        return new(new([.. periods], series), [.. rows.Paths.Select(PathAt)], Drawn: null);
    }

    private static ImmutableArray<string> SeriesOf(Table table, Profiles profiles, StudyKey key)
    {
        var offered = table.Headers.Where(header => header.Length > 0 && Profiles.IndexOf(KeyColumns, header) < 0).ToList();
        var series = profiles.Choose(offered, $"add the column to {Path.GetFileName(table.Path)}", key.Diagnostics);
        table.AccountForSpare([.. KeyColumns, .. series], [Probability, PeriodWeight], ["weight", "likelihood", "p"], key);
        return series;
    }

    private static double[]? Values(Table table, string series, Profiles profiles, Diagnostics diagnostics)
    {
        var values = table.Require(series) is >= 0 and var column ? table.NumbersWithGaps(column) : null;
        var range = profiles.RangeOf(series);
        using var faults = new LimitedFaults(diagnostics, table.Path, $"values of {Wording.Quote(series)} are out of range");
        for (var row = 0; row < values?.Length; row++)
        {
            if (!range.Holds(values[row]))
            {
                faults.Add(table.At(row).Line, Invariant($"{Wording.Quote(series)} is {values[row]}. {range.Rule}"));
            }
        }

        return values;
    }

    /// <summary>Without the column all paths are equally likely.</summary>
    private static double[]? Probabilities(Table table, PathRows rows, Diagnostics diagnostics)
    {
        if (table.Find(Probability) < 0)
        {
            return [.. rows.Paths.Select(_ => 1.0 / rows.Paths.Length)];
        }

        var owners = rows.Paths.Select((name, path) => (name, rows.RowsOf(path).AsEnumerable()));
        return OneForEach(table, Probability, "scenario", owners, highest: 1, diagnostics) is { } probabilities
            ? AddingUpToOne(probabilities, table.HeaderPlace, diagnostics)
            : null;
    }

    /// <summary>Without the column all periods occur equally often.</summary>
    private static Period[]? Weighed(Table table, PathRows rows, Diagnostics diagnostics)
    {
        if (table.Find(PeriodWeight) < 0)
        {
            return [.. rows.Periods];
        }

        var owners = rows.Periods.Select((period, index) => (period.Name, rows.RowsOfPeriod(index)));
        var weights = OneForEach(table, PeriodWeight, "period", owners, highest: NumberShape.Largest, diagnostics);
        return weights?.Zip(rows.Periods, (weight, period) => period with { Weight = weight }).ToArray();
    }

    /// <summary>A number above 0 that stands on each of its owner's rows, or on one with the others empty.</summary>
    /// <param name="sort">What an owner is.</param>
    private static double[]? OneForEach(
        Table table,
        string header,
        string sort,
        IEnumerable<(string Name, IEnumerable<int> Rows)> owners,
        double highest,
        Diagnostics diagnostics)
    {
        var column = table.Find(header);
        if (table.Numbers(column, allowMissing: true) is not { } cells)
        {
            return null;
        }

        var values = new List<double>();
        using var faults = new LimitedFaults(diagnostics, table.Path, $"{sort}s have a wrong {header}");
        foreach (var (name, rows) in owners)
        {
            var own = rows.Where(row => row >= 0).Order().ToList();
            var given = own.Where(row => !table.Cell(row, column).IsEmpty).DefaultIfEmpty(own.FirstOrDefault()).ToList();
            var value = cells[given[0]];
            values.Add(value);
            string Said(int row) => $"The {header} of {sort} {Wording.Quote(name)} is {Wording.Quote(table.Cell(row, column))}";
            if (!(value > 0 && value <= highest))
            {
                faults.Add(table.At(given[0]).Line, $"{Said(given[0])}. It must be above 0 and no more than {Wording.Number(highest)}.");
            }
            else if (given.FindIndex(row => cells[row] != value) is > 0 and var other)
            {
                faults.Add(
                    table.At(given[other]).Line,
                    Invariant($"{Said(given[other])} here and {value} on line {table.At(given[0]).Line}. Give it one."));
            }
        }

        return faults.Count == 0 ? [.. values] : null;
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
