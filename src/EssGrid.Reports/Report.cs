using System.Text;
using EssGrid.Core;
using EssGrid.Reports.Content;
using EssGrid.Reports.Rendering;
using EssGrid.Studies.Engine;

namespace EssGrid.Reports;

/// <summary>A result as people read it: a page to send, and a few lines for the console.</summary>
public sealed class Report
{
    public const string FileName = "report.html";

    private static readonly ImmutableArray<IReportAuthor> Authors = Discovery.All<IReportAuthor>();

    internal Report(StudyHeader header, StudyResult result, ReportContent content)
    {
        Header = header;
        Status = result.Status;
        Content = content;
        Warnings = [.. header.Warnings.Concat(result.Warnings).Distinct()];
    }

    internal StudyHeader Header { get; }

    internal StudyStatus Status { get; }

    internal ReportContent Content { get; }

    internal ImmutableArray<string> Warnings { get; }

    /// <summary>What the reader must know before trusting the answer, where there is such a thing.</summary>
    internal string? Caution => Status switch
    {
        StudyStatus.Limit => "The search stopped early. This is the best answer found so far, and a better one may exist.",
        StudyStatus.Infeasible => "No plan meets all the requirements of this study.",
        _ => null,
    };

    public static Report Of(StudyHeader header, StudyResult result)
    {
        var author = Authors.FirstOrDefault(each => each.Describes(result))
            ?? throw new NotSupportedException($"No report for a {result.GetType().Name}.");
        return new(header, result, author.Describe(header, result));
    }

    /// <summary>One page that needs no network and no other file.</summary>
    public string ToHtml() => Encoding.UTF8.GetString(ToUtf8Html());

    /// <summary>The page as the bytes of its file, which is quicker.</summary>
    public byte[] ToUtf8Html() => HtmlPage.Write(this);

    /// <summary>The answer, its tables and the warnings, as plain lines with no markup and no control characters.</summary>
    public string ToText() => TextSummary.Write(this);
}
