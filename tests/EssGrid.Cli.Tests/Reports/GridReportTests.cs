using System.Globalization;
using EssGrid.Reports;
using EssGrid.Reports.Charts;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Cli.Tests.Reports;

public sealed class GridReportTests
{
    private static readonly GridResult Result = InventedResults.Grid();

    private static readonly GridResult NothingBuilt = Result with
    {
        Plan = [],
        TotalCost = Result.CostWithoutStorage,
        Costs = Result.CostsWithoutStorage,
        Value = null,
    };

    [Fact]
    public void The_console_answer_gives_the_sizes_the_sites_the_saving_and_the_value_of_the_stochastic_solution()
    {
        const string Expected = """
            Build 175 MW and 500 MWh of storage at 2 sites. After paying for the batteries, this lowers the expected cost by 80 million USD a year (16%).

            Storage to build
              Technology   Sites   Power (MW)   Energy (MWh)   Cost (million USD a year)
              2h               2        100.0          200.0                        7.00
              4h               1         75.0          300.0                        8.00
              Total            2        175.0          500.0                       15.00

            Sites
              Site    Bus   Power (MW)   Energy (MWh)
              Hill      7        115.0          380.0
              Dale   9001         60.0          120.0

            Expected cost a year, over 20 scenarios
              Without storage                           500.00 million USD
              With this plan                            420.00 million USD
              Saving                                     80.00 million USD
              Value of planning for uncertainty (VSS)    30.00 million USD
              Value of perfect foresight (EVPI)          10.00 million USD
              Distance from the optimum, at most                    0.005%

            Warnings
              - Northern grid has no ratings.

            """;

        Assert.Equal(Expected, Of(Result).ToText(), ignoreLineEndingDifferences: true);
    }

    [Fact]
    public void An_empty_plan_says_to_build_nothing_and_shows_no_batteries()
    {
        var report = Of(NothingBuilt);

        Assert.StartsWith("Build no storage", report.ToText(), StringComparison.Ordinal);
        Assert.DoesNotContain("With this plan", report.ToText() + report.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_search_that_stopped_early_gives_no_verdict()
    {
        var unbounded = NothingBuilt with { Status = StudyStatus.Limit, LowerBound = double.NegativeInfinity, Gap = double.PositiveInfinity };

        Assert.StartsWith("The best plan so far", Of(Result with { Status = StudyStatus.Limit }).ToText(), StringComparison.Ordinal);
        Assert.StartsWith("No plan tried so far", Of(unbounded).ToText(), StringComparison.Ordinal);
        Assert.Contains("The search stopped early", Of(unbounded).ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_cannot_send_escapes_or_new_lines_to_the_terminal()
    {
        const string Name = "\u001b[2J\u009b\u202E\r\nx";
        var text = Report.Of(InventedResults.Header(Name), InventedResults.Grid(prefix: Name)).ToText().ReplaceLineEndings("\n");

        Assert.DoesNotContain(text, character => character == '\u202E' || (char.IsControl(character) && character != '\n'));
        Assert.Equal(Of(Result).ToText().Count('\n'), text.Count('\n'));
    }

    [Fact]
    public void Each_panel_shows_the_hours_of_its_own_period_and_series()
    {
        var numbered = InventedResults.Grid(periods: 2, hours: 3, series: 2) with
        {
            SamplePaths = [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]],
            History = null,
        };
        var secondSeries = (SmallMultiples)Of(numbered).Content.Sections.Single(section => section.Title == "The scenarios").Exhibits[1];

        Assert.Equal([[6, 7, 8], [9, 10, 11]], secondSeries.Panels.Select(panel => panel.Traces.Single().Y));
    }

    [Fact]
    public void Four_hours_of_100_MW_a_day_deliver_146_GWh_a_year() =>
        Assert.Contains(Of(Result).Content.Sections, section => section.Point.Contains("deliver 146 GWh a year", StringComparison.Ordinal));

    [Theory]
    [InlineData(10_000, 4, 24, 3)]
    [InlineData(20, 1, 8760, 3)]
    [InlineData(20, 52, 168, 10)]
    [InlineData(1, 1, 1, 1)]
    public void A_report_stays_under_10_MB_whatever_the_size_of_the_study(int scenarios, int periods, int hours, int series) =>
        Assert.InRange(Of(InventedResults.Grid(scenarios, periods, hours, series)).ToUtf8Html().Length, 1, 10_000_000);

    [Fact]
    public void The_page_is_the_same_in_every_locale()
    {
        var expected = Of(Result).ToHtml();
        var (before, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        commas.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(expected, Of(Result).ToHtml());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static Report Of(GridResult result) => Report.Of(InventedResults.Header(), result);
}
