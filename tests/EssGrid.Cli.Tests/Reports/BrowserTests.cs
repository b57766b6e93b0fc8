using EssGrid.Reports;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;

namespace EssGrid.Cli.Tests.Reports;

public sealed class BrowserTests(Chromium browser) : IClassFixture<Chromium>
{
    private const string Name = ReportPage.MarkupName;

    private static readonly Axis Power = new("Power", "MW");

    [BrowserFact]
    public async Task Every_name_in_a_grid_report_stays_text()
    {
        var header = InventedResults.Header(Name) with { Currency = "<b>" };
        var html = Report.Of(header, InventedResults.Grid(periods: 1, series: 1, prefix: Name)).ToHtml();
        await using var report = await ReportPage.OpenAsync(browser, html);

        Assert.Empty(await report.FaultsAsync());
        Assert.Equal([Name], await report.TextsAsync("h1"));
        Assert.Contains($"{Name}4h", await report.TextsAsync(".legend li"));
        Assert.Contains("Saving (million <b> a year)", await report.TextsAsync(".xtitle"));
    }

    [BrowserFact]
    public async Task Every_type_of_chart_draws_with_its_units_and_takes_the_width_of_the_paper()
    {
        double[] x = [1, 2, 3];
        double[][] profits = [[-1e6, 2e6, 3e6], [1e6, double.NaN, 4e6]];
        var map = new HeatMap("Cells", Power, new("Energy", "MWh"), Axis.Money("Profit", "EUR"), x, [10, 20], profits)
        {
            Marks = [new("Best", 3, 20)],
        };
        await using var report = await ReportPage.OpenAsync(browser, PageOf(
            new XyChart("Steps", Axis.Hours(), Power, new Line("Load", [0, 12, 24], [5, 7]) { Steps = true }, new Level("Limit", 9)),
            new XyChart("Band", Axis.Count("Year"), Axis.Percent("Share"), new Band("Range", [2030, 2031], [0.1, 0.2], [0.3, 0.4])),
            new XyChart(
                "Points",
                Power,
                Power with { Logarithmic = true },
                new Points("All", x, [0.01, 0, 100]),
                new MarkedPoint("Best", 3, 100)),
            new XyChart("One point", Power, Power, new Line("Lone", [1], [1])),
            new SmallMultiples("Panels", new XyChart("First", Power, Power, new Columns("Charge", x, [-1, 0, 2]))),
            new BarChart("Bars", Power, ["<b>a</b>", "2030", "2030"], new Bars("Old", x), new Bars("New", x)),
            map,
            map with { Title = "Contours", Contours = true }));

        Assert.Empty(await report.FaultsAsync());
        Assert.Equal(8, await report.Page.Locator(".chart").CountAsync());
        Assert.Equal(["<b>a</b>", "2030", "2030"], await report.TextsAsync("figure:has(figcaption:text-is('Bars')) .xtick"));
        Assert.Equal(["2030", "2031"], await report.TextsAsync("figure:has(figcaption:text-is('Band')) .xtick"));
        var levels = await report.Page.Locator(".chart").Last.EvaluateAsync<double[]>(
            "chart => [chart.data[0].contours.start, chart.data[0].contours.end]");
        Assert.Equal([-4, 4], levels);
        Assert.Contains("Profit (million EUR)", await report.TextsAsync(".cbtitle text"));

        await report.Page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        Assert.All(await report.Page.EvaluateAsync<int[]>("[...document.querySelectorAll('.chart .main-svg')].map(svg => svg.clientWidth)"),
            width => Assert.InRange(width, 600, 680));
    }

    [BrowserFact]
    public async Task The_checks_notice_a_broken_page()
    {
        var outOfView = new XyChart("Nothing", Power with { Range = (0, 1) }, Power, new Line("Load", [], [1, 2]));
        var html = PageOf(outOfView).Replace(
            "</header>",
            """<b>NaN</b><p style="width:900px">1234567890123</p><script>throw 1</script></header>""",
            StringComparison.Ordinal);
        await using var report = await ReportPage.OpenAsync(browser, html);

        Assert.Equal(
            ["Empty chart", "Name became markup", "Overflow", "Script error", "Unreadable figure"],
            (await report.FaultsAsync()).Select(fault => fault.Split(':')[0]).Distinct().Order());
    }

    private static string PageOf(params ImmutableArray<Exhibit> exhibits) =>
        new Report(InventedResults.Header(), InventedResults.Grid(), new("Headline.", [], [new("Charts", "Point.", exhibits)])).ToHtml();
}
