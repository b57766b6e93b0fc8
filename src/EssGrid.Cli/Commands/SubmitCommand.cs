using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;

namespace EssGrid.Cli.Commands;

internal sealed class SubmitCommand : ICommandDefinition
{
    private readonly Option<bool> _wait = new("--wait") { Description = "Follow the job to its end, and exit with its code." };

    private readonly Option<string> _id = new("--id")
    {
        Description = "A name for the job. Without one the id follows from the study, so the same study is the same job.",
        HelpName = "ID",
    };

    public Command Create() => new Command("submit", "Checks a study, uploads its inputs to a cluster, and prints the job's id.")
    {
        CommonOptions.Study,
        CommonOptions.Set,
        _id,
        _wait,
        CommonOptions.Json,
        CommonOptions.Quiet,
    }.Connected(SubmitAsync);

    private async Task<int> SubmitAsync(ParseResult parsed, ClusterClient client)
    {
        var package = StudyReader.Read(parsed.GetRequiredValue(CommonOptions.Study), parsed.Overrides());
        var stored = PackageFormat.Write(package);
        var id = BlobNames.Checked(parsed.GetValue(_id) ?? BlobNames.Hash(stored.Span)[..12], "job id");
        var status = await client.CallAsync(jobs => jobs.SubmitAsync(id, stored, package.TimeLimitSeconds));

        var (asJson, isQuiet) = (parsed.GetValue(CommonOptions.Json), parsed.GetValue(CommonOptions.Quiet));
        var notes = isQuiet ? TextWriter.Null : Console.Error;
        if (!asJson)
        {
            Console.WriteLine(id);
        }

        foreach (var warning in package.Header.Warnings)
        {
            notes.WriteLine($"warning: {warning}");
        }

        if (status.HasEnded() || status.Iteration > 0)
        {
            notes.WriteLine($"This study was submitted before: job {id} is {JobCommand.Standing(status)}, at iteration {status.Iteration}. " +
                "Another --id would run it anew.");
        }

        var waits = parsed.GetValue(_wait);
        status = waits ? await client.WatchAsync(status, isQuiet) : status;
        if (asJson)
        {
            JobCommand.PrintJson(status);
        }

        return waits ? JobCommand.Conclude(status, notes) : ExitCode.Done;
    }
}
