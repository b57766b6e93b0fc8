using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using EssGrid.Core;
using EssGrid.Reports.Content;
using EssGrid.Studies.Engine;
using static EssGrid.Reports.Rendering.PlainText;

namespace EssGrid.Reports.Rendering;

/// <summary>The report as one HTML file: the answer, the evidence, then inputs and warnings.</summary>
internal static partial class HtmlPage
{
    /// <summary>The page loads nothing and sends nothing.</summary>
    private const string ContentPolicy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    /// <summary>As UTF-8, so that plotly.js, which is most of the page, is copied once and never decoded.</summary>
    public static byte[] Write(Report report)
    {
        var before = Encoding.UTF8.GetBytes(string.Concat(
            Head(report.Header),
            Answer(report),
            string.Concat(report.Content.Sections.Select(Section)),
            Inputs(report.Header),
            Warnings(report.Warnings),
            $"<footer>Made by EssGrid {ToolVersion.Text} with seed {Figures.Label(report.Header.Seed)}. ",
            "The full figures are in result.json and the CSV tables.</footer>\n</main>\n<script>"));
        var after = Encoding.UTF8.GetBytes($"</script>\n<script>\n{Resource("report.js")}</script>\n</body>\n</html>\n");

        using var plotly = OpenPlotlyScript();
        var page = new byte[before.Length + plotly.Length + after.Length];
        before.CopyTo(page, 0);
        plotly.ReadExactly(page, before.Length, (int)plotly.Length);
        after.CopyTo(page, page.Length - after.Length);
        return page;
    }

    private static string Head(StudyHeader header) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{ContentPolicy}">
        <link rel="icon" href="data:,">
        <title>{Markup(header.Name)} · EssGrid</title>
        <style>
        {Resource("report.css")}</style>
        </head>
        <body>
        <main>

        """;

    private static string Answer(Report report)
    {
        var caution = report.Caution is { } text ? $"""<p class="caution">{text}</p>""" : "";
        var warnings = report.Warnings.IsEmpty ? "" : $""" · <a href="#warnings">{Figures.Count(report.Warnings.Length, "warning")}</a>""";
        return $"""
            <header>
            <p class="kicker">Battery storage · {Markup(report.Header.Kind)} study · {StatusName(report.Status)}{warnings}</p>
            <h1>{Markup(report.Header.Name)}</h1>
            <p class="headline">{Sentence(report.Content.Headline)}</p>
            {caution}<noscript><p class="caution">The charts need JavaScript: open this file in a web browser.</p></noscript>
            </header>
            <div class="answer">
            {string.Concat(report.Content.Answer.Select(HtmlExhibit.Write))}</div>

            """;
    }

    private static string StatusName(StudyStatus status) => status switch
    {
        StudyStatus.Optimal => "optimal",
        StudyStatus.Heuristic => "best found, not proven optimal",
        StudyStatus.Limit => "stopped early",
        _ => "requirements not met",
    };

    private static string Section(Section section) => $"""
        <section>
        <h2>{Markup(section.Title)}</h2>
        <p class="point">{Sentence(section.Point)}</p>
        <div class="exhibits">
        {string.Concat(section.Exhibits.Select(HtmlExhibit.Write))}</div>
        </section>

        """;

    private static string Inputs(StudyHeader header)
    {
        var facts = header.Facts.Select(fact => $"<dt>{Markup(fact.Subject)}</dt><dd>{Markup(fact.Text)}</dd>\n");
        var files = header.Inputs.Select(file => $"<dt>{Markup(file.Name)}</dt><dd><code>{Markup(file.Sha256)}</code></dd>\n");
        return $"""
            <section>
            <h2>Inputs</h2>
            <dl>{string.Concat(facts)}</dl>
            {(header.Inputs.IsEmpty ? "" : "<h3>Files and their SHA-256 hashes</h3>")}
            <dl>{string.Concat(files)}</dl>
            </section>

            """;
    }

    private static string Warnings(ImmutableArray<string> warnings) => warnings.IsEmpty ? "" : $"""
        <section id="warnings">
        <h2>Warnings</h2>
        <ul>{string.Concat(warnings.Select(warning => $"<li>{Markup(warning)}</li>\n"))}</ul>
        </section>

        """;

    private static string Sentence(string text) => SpaceBeforeUnit().Replace(Markup(text), "&nbsp;");

    [GeneratedRegex(@"(?<=[0-9]) (?=[kMGT]W|[mb]illion)")]
    private static partial Regex SpaceBeforeUnit();

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static Stream OpenPlotlyScript()
    {
        var package = Assembly.Load("Plotly.NET");
        var script = package.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        return package.GetManifestResourceStream(script)!;
    }
}
