using System.Globalization;
using CsvHelper;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>Writes sample paths as the table that <c>scenarios.file</c> reads, with every digit that the same values need.</summary>
public static class PathsWriter
{
    /// <exception cref="UnsolvableStudyException">The paths are not all equally long.</exception>
    public static void Write(GridScenarios scenarios, Stream stream)
    {
        if (scenarios.Given.Any(path => path.LacksLeapDay))
        {
            throw new UnsolvableStudyException(
                "The study has years of 365 and of 366 days, and the paths of a table are all equally long. Narrow scenarios.history.from and .to.");
        }

        using var csv = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape }, leaveOpen: true);
        var hasProbabilities = scenarios.Given.Any(path => path.Probability != 1.0 / scenarios.Given.Length);
        var hasWeights = scenarios.Layout.Periods.DistinctBy(period => (period.Hours, period.Weight)).Count() > 1;
        var keyColumns = PathsFile.KeyColumns.Where(header =>
            header switch { PathsFile.Probability => hasProbabilities, PathsFile.PeriodWeight => hasWeights, _ => true });
        WriteRow(csv, [.. keyColumns, .. scenarios.Layout.Series]);
        foreach (var path in scenarios.Drawn is { } drawn ? Draw(drawn) : scenarios.Given)
        {
            WritePath(csv, scenarios.Layout, path, hasProbabilities ? [Text(path.Probability)] : [], hasWeights);
        }
    }

    private static IEnumerable<GivenPath> Draw(DrawnPaths drawn) =>
        Enumerable.Range(0, drawn.Count).Select(
            path => new GivenPath(Text(path + 1), 1.0 / drawn.Count, [.. drawn.Model.Draw(drawn.Seed, path)]));

    private static void WritePath(CsvWriter csv, PathLayout layout, GivenPath path, string[] probability, bool hasWeights)
    {
        var (hours, start) = (layout.Hours(), 0);
        foreach (var period in layout.Periods)
        {
            string[] weight = hasWeights ? [Text(period.Weight)] : [];
            for (var hour = 0; hour < period.Hours; hour++)
            {
                var values = layout.Series.Select((_, series) => Text(path.Values[(series * hours) + start + hour]));
                WriteRow(csv, [path.Name, period.Name, Text(hour), .. probability, .. weight, .. values]);
            }

            start += period.Hours;
        }
    }

    private static void WriteRow(CsvWriter csv, ReadOnlySpan<string> cells)
    {
        foreach (var cell in cells)
        {
            csv.WriteField(cell);
        }

        csv.EndRecord();
    }

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static string Text(double value) => (value + 0).ToString(CultureInfo.InvariantCulture);
}
