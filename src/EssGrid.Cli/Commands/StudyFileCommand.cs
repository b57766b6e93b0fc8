using System.CommandLine;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Cli.Commands;

/// <summary>A command that reads a study and writes one file from it.</summary>
internal static class StudyFileCommand
{
    /// <param name="product">What only a grid study has, for the message that refuses another kind.</param>
    /// <param name="write">Writes the named file, and says what it holds.</param>
    public static Command ForGrid(string name, string description, Option<string> output, string product, Func<GridProblem, string, string> write) =>
        Create(name, description, output, (package, study, file) => package.Header.Kind == "grid"
            ? write(GridKind.Unpack(package.Problem), file)
            : throw new UsageException($"{study} is a {package.Header.Kind} study, and only a grid study has {product}."));

    /// <param name="write">Takes the package, and the names of the study and of the file. Writes that, and says what it holds.</param>
    public static Command Create(string name, string description, Option<string> output, Func<StudyPackage, string, string, string> write)
    {
        var command = new Command(name, description) { CommonOptions.Study, output, CommonOptions.Set, CommonOptions.Quiet };
        command.SetAction(parsed =>
        {
            var (study, file) = (parsed.GetRequiredValue(CommonOptions.Study), parsed.GetRequiredValue(output));
            var package = StudyReader.Read(study, parsed.Overrides());
            RefuseToReplaceAnInput(package.Header, study, file);
            var contents = write(package, study, file);
            foreach (var warning in package.Header.Warnings)
            {
                Console.Error.WriteLine($"warning: {warning}");
            }

            if (!parsed.GetValue(CommonOptions.Quiet))
            {
                Console.Error.WriteLine($"Wrote {contents} to {file}.");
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
