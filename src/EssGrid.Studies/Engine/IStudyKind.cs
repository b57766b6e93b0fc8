using System.Text.Json;
using EssGrid.Core;

namespace EssGrid.Studies.Engine;

/// <summary>Turns a stored problem back into a study.</summary>
public interface IStudyKind
{
    /// <summary>The value of <c>kind</c> in a study file.</summary>
    string Name { get; }

    IStudy Open(JsonElement problem);
}

public static class StudyKinds
{
    public static ImmutableArray<IStudyKind> All { get; } = Discovery.All<IStudyKind>();
}
