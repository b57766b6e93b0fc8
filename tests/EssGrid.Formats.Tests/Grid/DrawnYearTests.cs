using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using MathNet.Numerics.Statistics;

namespace EssGrid.Formats.Tests.Grid;

/// <summary>ARTA paths of whole years, against the history that they are fitted to.</summary>
public sealed class DrawnYearTests
{
    private const int Hours = 8760;
    private const int Paths = 40;

    private static readonly string Example = Repository.File("examples/grid/year/study.yaml");
    private static readonly int[] MonthOfHour = [.. Enumerable.Range(0, Hours).Select(hour => new DateTime(2025, 1, 1).AddHours(hour).Month)];

    [Theory]
    [InlineData("path: year")]
    [InlineData("periods: [{name: year, months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], length_h: 8760}]")]
    public void The_months_come_in_order_within_the_historys_range_and_nothing_jumps_where_they_meet(string keys)
    {
        var history = Read().Given[0].Values;
        var drawn = Read($"scenarios={{arta: {{{keys}, history: {{file: synthetic-year.csv}}}}}}").Drawn!;

        double[][] paths = [.. Enumerable.Range(0, Paths).Select(path => drawn.Model.Draw(drawn.Seed, path))];

        foreach (var (series, name) in drawn.Model.Layout.Series.Index())
        {
            var real = history.Slice(series * Hours, Hours);
            var years = Array.ConvertAll(paths, path => path[(series * Hours)..((series + 1) * Hours)]);
            var range = real.Max() - real.Min();
            Assert.All(years, year => Assert.True(year.Min() >= real.Min() && year.Max() <= real.Max()));
            foreach (var month in Enumerable.Range(0, Hours).GroupBy(hour => MonthOfHour[hour]))
            {
                Assert.Equal(month.Average(hour => real[hour]), years.Average(year => month.Average(hour => year[hour])), 0.04 * range);
            }

            var steps = Enumerable.Range(1, 364).Select(day => day * HistoryDay.Hours).ToLookup(
                hour => MonthOfHour[hour] != MonthOfHour[hour - 1], hour => years.Select(year => year[hour] - year[hour - 1]).RootMeanSquare());
            var (atTurns, elsewhere) = (steps[true].Average(), steps[false].Average());
            Assert.True(atTurns <= 1.2 * elsewhere, $"{name} moves {atTurns} at the turn of a month, and else {elsewhere}.");
        }
    }

    [Theory]
    [InlineData("transform: differences", "scenarios.arta.transform is differences, which cannot be combined with 'path: year'")]
    [InlineData("periods: [{name: all, months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]}]", "scenarios.arta.periods cannot be combined with 'path: year'")]
    public void What_a_whole_year_cannot_be_combined_with_is_refused_by_name(string keys, string fault) => Assert.Contains(
        fault,
        Assert.Throws<BadInputException>(() => Read($"scenarios={{arta: {{path: year, {keys}, history: {{file: synthetic-year.csv}}}}}}")).Message,
        StringComparison.Ordinal);

    private static GridScenarios Read(params string[] settings) => GridKind.Unpack(StudyReader.Read(Example, settings).Problem).Scenarios;
}
