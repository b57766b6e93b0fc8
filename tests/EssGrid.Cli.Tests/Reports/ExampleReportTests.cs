using System.Text.Json;

namespace EssGrid.Cli.Tests.Reports;

public sealed class ExampleReportTests(Chromium browser) : IClassFixture<Chromium>
{
    public static TheoryData<string> Examples =>
    [
        .. Directory.GetDirectories(Repository.File("examples"))
            .Where(folder => File.Exists(Path.Combine(folder, "study.yaml")))
            .Select(folder => Path.GetFileName(folder))
            .Order(StringComparer.Ordinal),
        "grid/year",
        "grid/tree",
        "grid/security",
    ];

    [BrowserTheory]
    [MemberData(nameof(Examples))]
    public async Task An_example_s_report_draws_offline_on_a_phone_and_keeps_its_name_as_text(string example)
    {
        using var results = new ScratchFolder();
        var study = Repository.File($"examples/{example}/study.yaml");
        var rename = $"name={JsonSerializer.Serialize(ReportPage.MarkupName)}";
        (await Essgrid.RunAsync("run", study, "--out", results.Root, "--set", rename, "--quiet")).Exited(0);

        await using var report = await ReportPage.OpenAsync(browser, await File.ReadAllTextAsync(results["report.html"]));

        Assert.Empty(await report.FaultsAsync());
        Assert.Equal([ReportPage.MarkupName], await report.TextsAsync("h1"));
        Assert.NotEqual(0, await report.Page.Locator(".chart").CountAsync());
    }
}
