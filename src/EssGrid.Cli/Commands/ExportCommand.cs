using System.CommandLine;
using EssGrid.Formats.Output;
using EssGrid.Studies.Grid;

namespace EssGrid.Cli.Commands;

internal sealed class ExportCommand : ICommandDefinition
{
    public Command Create() => StudyFileCommand.ForGrid(
        "export",
        "Write a grid study's extensive form, on all its paths, as one linear program for any other solver.",
        CommonOptions.OutFile("FILE.mps", "The file to write, in free MPS format."),
        "an extensive form",
        (problem, file) =>
        {
            var (program, planColumns) = new GridStudy(problem).ToExtensiveForm();
            AtomicFile.Write(file, stream => MpsWriter.Write(program, planColumns, stream));
            return $"a linear program of {program.Columns:N0} columns and {program.Rows:N0} rows";
        });
}
