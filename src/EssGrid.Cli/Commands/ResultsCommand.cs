using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Cli.Running;

namespace EssGrid.Cli.Commands;

internal sealed class ResultsCommand : ICommandDefinition
{
    public Command Create() => new Command("results", "Fetches a job's report, tables and result.json, and prints its answer.")
    {
        JobCommand.Id,
        CommonOptions.Out,
        CommonOptions.Json,
    }.Connected(async (parsed, client) =>
    {
        var status = await client.StatusAsync(parsed.GetRequiredValue(JobCommand.Id));
        if (!status.HasEnded())
        {
            Console.Error.WriteLine($"error: Job {status.Id} is still {JobCommand.Standing(status)}. 'essgrid watch {status.Id}' waits for it.");
            return ExitCode.Failed;
        }

        using var folder = new ResultFolder(parsed.GetRequiredValue(CommonOptions.Out));
        return await JobEnding.DeliverAsync(
            status,
            name => client.CallAsync(jobs => jobs.ReadFileAsync(status.Id, name)),
            new(folder, parsed.GetValue(CommonOptions.Json)));
    });
}
