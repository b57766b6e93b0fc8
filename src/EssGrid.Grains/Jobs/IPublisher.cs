using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Jobs;

/// <summary>Turns a result into what its user gets.</summary>
public interface IPublisher
{
    Publication Publish(StudyHeader header, StudyResult result);
}

/// <param name="Summary">The answer in a few lines of text.</param>
public sealed record Publication(IReadOnlyList<PublishedFile> Files, string Summary);

public sealed record PublishedFile(string Name, ReadOnlyMemory<byte> Content);
