using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

internal static class GridReading
{
    public static GridProblem Problem(this SmallGridStudy files, params string[] overrides) =>
        GridKind.Unpack(StudyReader.Read(files.Study, overrides).Problem);

    /// <summary>Each as <c>file:line: message</c>, without the folder.</summary>
    public static List<string> Faults(this SmallGridStudy files, params string[] overrides) =>
    [
        .. Assert.Throws<BadInputException>(() => StudyReader.Read(files.Study, overrides)).Faults
            .Select(fault => fault.ToString().Replace(files.Folder.Root + Path.DirectorySeparatorChar, "")),
    ];
}
