using System.CommandLine;
using EssGrid.Formats.Grid;
using EssGrid.Formats.Output;

namespace EssGrid.Cli.Commands;

internal sealed class PathsCommand : ICommandDefinition
{
    public Command Create() => StudyFileCommand.ForGrid(
        "paths",
        "Write a grid study's sample paths, as the table that scenarios.file reads.",
        CommonOptions.OutFile("FILE.csv", "The table to write."),
        "sample paths",
        (problem, file) =>
        {
            var scenarios = problem.Scenarios;
            AtomicFile.Write(file, stream => PathsWriter.Write(scenarios, stream));
            return $"{scenarios.Drawn?.Count ?? scenarios.Given.Length:N0} paths of {scenarios.Layout.Hours():N0} hours";
        });
}
