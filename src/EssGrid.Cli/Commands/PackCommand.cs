using System.CommandLine;
using EssGrid.Formats.Output;
using EssGrid.Grains.Storage;

namespace EssGrid.Cli.Commands;

internal sealed class PackCommand : ICommandDefinition
{
    public Command Create() => StudyFileCommand.Create(
        "pack",
        "Check a study, and write the package that submit would upload, for any HTTP client to send.",
        CommonOptions.OutFile("FILE", "The file to write. It holds all the study's inputs, as JSON."),
        (package, _, file) =>
        {
            var stored = PackageFormat.Write(package);
            AtomicFile.Write(file, stored);
            return $"a package of {stored.Length:N0} bytes";
        });
}
