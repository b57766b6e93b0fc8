using EssGrid.Core.Scenarios;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Tests.Grid;

public sealed class HistoryTests : IDisposable
{
    private readonly SmallGridStudy _files = new();

    public HistoryTests()
    {
        _files.Edit("study.yaml", "  file: paths.csv", """
              arta:
                count: 7
                history:
                  load: {file: history.csv, column: demand, per_unit_of: peak}
                  wind: {file: history.csv, column: wind}
                  solar: {irradiance: {file: history.csv, column: ghi, unit: W/m2}}
            """);
        WriteHistory(months: 12);
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public void History_is_averaged_to_hours_scaled_and_fitted_by_season()
    {
        var scenarios = _files.Problem("seed=4").Scenarios;
        Assert.Equal((7, 4), (scenarios.Drawn!.Count, scenarios.Drawn.Seed));
        Assert.Equal(["spring", "summer", "fall", "winter"], scenarios.Layout.Periods.Select(period => period.Name));
        Assert.Equal<string>(["load", "wind", "solar"], scenarios.Layout.Series);
        var mean = scenarios.Drawn.Model.History.Mean;
        Assert.Equal((450.0 / 1000, 950.0 / 1000), (Math.Round(mean[3], 9), Math.Round(mean[24 + 3], 9)));
        Assert.Equal((0, 0.6), (mean[(2 * 96) + 3], Math.Round(mean[(2 * 96) + 12], 9)));
    }

    [Theory]
    [InlineData("demand, per_unit_of: peak", "demand", "study.yaml:11: scenarios.arta.history.load rises to 1000. Load is a multiple")]
    [InlineData("column: wind", "column: wind, scale: 100", "study.yaml:12: scenarios.arta.history.wind rises to")]
    [InlineData("      wind: {file: history.csv, column: wind}\n", "", "generators.csv:3: 'ridge' follows the profile 'wind'")]
    [InlineData("count: 7", "count: 100001", "study.yaml:9: scenarios.arta.count is '100001'. It must be a whole number from 1 to 100000.")]
    [InlineData("  arta:", "  file: paths.csv\n  arta:", "study.yaml:7: scenarios has file and arta. Keep one.")]
    public void History_that_cannot_be_used_is_reported_at_its_line(string good, string bad, string fault) =>
        Assert.StartsWith(fault, Assert.Single(_files.Edit("study.yaml", good, bad).Faults()));

    [Fact]
    public void History_that_lacks_a_season_is_refused_by_its_name()
    {
        WriteHistory(months: 8);
        Assert.StartsWith("study.yaml:10: Period 'fall' needs at least", Assert.Single(_files.Faults()));
    }

    [Fact]
    public void History_without_dates_is_refused() =>
        Assert.Contains("has no dates", Assert.Single(_files.Faults("scenarios.arta.history={load: 1, wind: 0.3, solar: 0.2}")));

    [SharedFact]
    public void The_RTS_GMLC_year_is_read_with_load_at_its_peak_and_no_sun_at_midnight()
    {
        var package = StudyReader.Read(Repository.Shared("cases/grid-ieee300/study-arta.yaml"), []);
        var highest = GridKind.Unpack(package.Problem).Scenarios.Drawn!.Model.History.High;
        Assert.Equal((1, 0), (highest.Take(96).Max(), highest[2 * 96]));
        Assert.Contains(package.Header.Facts, fact => fact.Text.StartsWith("366 days, 2020-01-01 to 2020-12-31", StringComparison.Ordinal));
    }

    /// <summary>Half-hourly: demand alternates between 400 and 500 MW, or 900 and 1,000 in summer, and the sun shines from 9 to 15.</summary>
    private void WriteHistory(int months)
    {
        var random = new SeededRandom(1);
        var start = new DateTime(2023, 1, 1);
        var rows = Enumerable.Range(0, (start.AddMonths(months) - start).Days * 48).Select(step => start.AddMinutes(30 * step)).Select(time =>
        {
            var demand = (time.Month is >= 6 and <= 8 ? 900 : 400) + (time.Minute == 0 ? 0 : 100);
            return Invariant($"{time:yyyy-MM-dd HH:mm},{demand},{random.NextDouble():0.000},{(time.Hour is >= 9 and < 15 ? 600 : 0)}");
        });
        File.WriteAllLines(_files.Folder["history.csv"], ["time,demand,wind,ghi", .. rows]);
    }
}
