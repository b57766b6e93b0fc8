using System.CommandLine;
using EssGrid.Formats.Grid;
using EssGrid.Formats.Input;
using EssGrid.Formats.Output;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Cli.Commands;

internal sealed class PathsCommand : ICommandDefinition
{
    public Command Create()
    {
        var output = CommonOptions.OutFile("FILE.csv", "The table to write.");
        var command = new Command("paths", "Write a grid study's sample paths, as the table that scenarios.file reads.")
        {
            CommonOptions.Study,
            output,
            CommonOptions.Set,
            CommonOptions.Quiet,
        };
        command.SetAction(parsed =>
        {
            var (study, file) = (parsed.GetRequiredValue(CommonOptions.Study), parsed.GetRequiredValue(output));
            var package = StudyReader.Read(study, parsed.Overrides());
            if (package.Header.Kind != "grid")
            {
                throw new UsageException($"{study} is a {package.Header.Kind} study, and only a grid study has sample paths.");
            }

            RefuseToReplaceAnInput(package.Header, study, file);
            var scenarios = GridKind.Unpack(package.Problem).Scenarios;
            AtomicFile.Write(file, stream => PathsWriter.Write(scenarios, stream));
            foreach (var warning in package.Header.Warnings)
            {
                Console.Error.WriteLine($"warning: {warning}");
            }

            if (!parsed.GetValue(CommonOptions.Quiet))
            {
                Console.Error.WriteLine(
                    $"Wrote {scenarios.Drawn?.Count ?? scenarios.Given.Length:N0} paths of {scenarios.Layout.Hours():N0} hours to {file}.");
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void RefuseToReplaceAnInput(StudyHeader header, string study, string file)
    {
        var inputs = new InputFiles(new(), Path.GetDirectoryName(study) ?? "");
        if (File.Exists(file) && header.Inputs.Any(input => Path.GetFullPath(inputs.Locate(input.Name)) == Path.GetFullPath(file)))
        {
            throw new UsageException($"{file} is one of the study's inputs. Name another file with --out.");
        }
    }
}
