using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>scenarios</c> section of a grid study.</summary>
internal static class ScenarioKeys
{
    /// <param name="farms">Their profiles must be among the series.</param>
    public static Shape<GridScenarios> Of(ImmutableArray<FarmRow> farms) => Shape.Mapping(keys => keys.Required(
        "file",
        Shape.File.Then((file, key) => PathsFile.Read(file, key, farms)!),
        "A table of scenario, period, hour, a column for each series, and optionally probability."));
}
