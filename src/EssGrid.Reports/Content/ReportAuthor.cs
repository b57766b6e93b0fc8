using EssGrid.Studies.Engine;

namespace EssGrid.Reports.Content;

internal interface IReportAuthor
{
    bool Describes(StudyResult result);

    ReportContent Describe(StudyHeader header, StudyResult result);
}

/// <summary>What one study kind says in its report. All its strings are plain text: rendering escapes them.</summary>
internal abstract class ReportAuthor<TResult> : IReportAuthor
    where TResult : StudyResult
{
    bool IReportAuthor.Describes(StudyResult result) => result is TResult;

    ReportContent IReportAuthor.Describe(StudyHeader header, StudyResult result) => Describe(header, (TResult)result);

    protected abstract ReportContent Describe(StudyHeader header, TResult result);
}
