using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace EssGrid.Cli.Tests.Reports;

/// <summary>A report open in the browser, and what is wrong with it.</summary>
internal sealed class ReportPage : IAsyncDisposable
{
    /// <summary>A name that breaks out of a script, makes elements, and uses plotly's own tags and placeholders, unless it stays text.</summary>
    public const string MarkupName = "</script><script>throw 1</script><img src=x><a href=\"x\">a</a><b>&amp;%{x}";

    private const string FindFaults = """
        () => {
          const all = (selector, root = document) => [...root.querySelectorAll(selector)];
          const caption = element => element.closest("figure").querySelector("figcaption").textContent;
          const visible = mark => mark.getBBox().width + mark.getBBox().height > 0;
          const marks = ".js-line, .js-fill, .scatterlayer .point, .barlayer .point path, .heatmaplayer image, .contourlayer path";
          const page = document.documentElement;
          const words = [document.body.innerText, ...all("svg text").map(text => text.textContent)].join(" ").replace(/\b[0-9a-f]{64}\b/g, "");
          return [
            ...all(".chart").filter(plot => !all(marks, plot).some(visible)).map(plot => `Empty chart: ${caption(plot)}`),
            ...all(".chart").filter(plot => all(".main-svg", plot).some(svg => svg.clientWidth > plot.clientWidth + 1))
              .map(plot => `Cut-off chart: ${caption(plot)}`),
            ...(page.scrollWidth > page.clientWidth ? [`Overflow: ${page.scrollWidth}px in ${page.clientWidth}px`] : []),
            ...all("img, b, svg a, svg tspan[style*=bold], main script:not([type])").map(element => `Name became markup: ${element.tagName}`),
            ...(words.match(/\b(NaN|Infinity|undefined)\b|∞|\d{10,}|\d(,\d{3}){3,}/g) ?? []).map(word => `Unreadable figure: ${word}`),
          ];
        }
        """;

    private readonly ConcurrentQueue<string> _errors = [];
    private readonly ScratchFolder _folder = new();

    private ReportPage(IPage page) => Page = page;

    public IPage Page { get; }

    public static async Task<ReportPage> OpenAsync(Chromium browser, string html)
    {
        var report = new ReportPage(await browser.NewPhonePageAsync());
        var address = new Uri(report._folder.Write("report.html", html)).AbsoluteUri;
        report.Page.PageError += (_, error) => report._errors.Enqueue($"Script error: {error}");
        report.Page.Console += (_, message) => report.NoteIf(message.Type == "error", $"Console error: {message.Text}");
        report.Page.Request += (_, request) => report.NoteIf(!request.IsNavigationRequest, $"Request: {request.Url}");
        await report.Page.GotoAsync(address);
        if (report._errors.IsEmpty)
        {
            await report.Page.WaitForSelectorAsync("body.drawn");
        }

        return report;
    }

    public async Task<string[]> FaultsAsync() => [.. await Page.EvaluateAsync<string[]>(FindFaults), .. _errors];

    public Task<IReadOnlyList<string>> TextsAsync(string selector) => Page.Locator(selector).AllTextContentsAsync();

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        _folder.Dispose();
    }

    private void NoteIf(bool isFault, string fault)
    {
        if (isFault)
        {
            _errors.Enqueue(fault);
        }
    }
}
