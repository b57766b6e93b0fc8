using EssGrid.Formats.Results;
using EssGrid.Grains.Jobs;
using EssGrid.Reports;
using EssGrid.Studies.Engine;

namespace EssGrid.Silo;

/// <summary>Makes <c>result.json</c>, the tables and the report, the last beside the others.</summary>
internal sealed class Publisher : IPublisher
{
    public Publication Publish(StudyHeader header, StudyResult result)
    {
        var files = Task.Run(() => ResultFiles.Create(header, result));
        var report = Report.Of(header, result);
        var page = new PublishedFile(Report.FileName, report.ToUtf8Html());
        return new([.. files.GetAwaiter().GetResult().Select(file => new PublishedFile(file.Name, file.Content)), page], report.ToText());
    }
}
