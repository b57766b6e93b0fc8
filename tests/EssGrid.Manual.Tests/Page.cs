using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.Tables;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace EssGrid.Manual.Tests;

/// <summary>A page of the manual, read as GitHub reads it.</summary>
/// <param name="name">Its path in the checkout.</param>
internal sealed class Page(string name)
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(File.ReadAllText(Repository.File(name)), GitHub);

    public static ImmutableArray<string> Names { get; } =
    [
        "README.md",
        .. Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(StringComparer.Ordinal),
    ];

    public IEnumerable<string> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    /// <summary>The links and pictures that stay within the checkout. An anchor is empty where the link has none.</summary>
    public IEnumerable<(string File, string Anchor)> Links =>
        from link in _document.Descendants<LinkInline>()
        where !link.Url!.Contains("://", StringComparison.Ordinal)
        let parts = link.Url!.Split('#')
        let file = parts[0] is "" ? name : Path.Combine(Path.GetDirectoryName(name)!, parts[0])
        select (Repository.File(file), parts.ElementAtOrDefault(1) ?? "");

    public IEnumerable<string> Code => CodeIn(_document);

    public IEnumerable<string> Snippets(params string[] languages) =>
        _document.Descendants<FencedCodeBlock>().Where(block => languages.Contains(block.Info ?? "")).Select(block => block.Lines.ToString());

    /// <summary>The rows of the first table under a heading: the code in the first cell, and that in the whole row.</summary>
    public IEnumerable<(string[] Keys, string[] Code)> Rows(string anchor) =>
        _document.SkipWhile(block => block.TryGetAttributes()?.Id != anchor).OfType<Table>().First().Cast<TableRow>()
            .Select(row => (CodeIn(row[0]), CodeIn(row)));

    private static string[] CodeIn(MarkdownObject part) => [.. part.Descendants().OfType<CodeInline>().Select(code => code.Content)];
}
