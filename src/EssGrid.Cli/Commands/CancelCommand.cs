using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cli.Commands;

internal sealed class CancelCommand : ICommandDefinition
{
    public Command Create() => new Command("cancel", "Ends a job with no result. Submitting the study again resumes it.")
    {
        JobCommand.Id,
        CommonOptions.Json,
    }.Connected(async (parsed, client) =>
    {
        var status = await client.CallAsync(jobs => jobs.CancelAsync(parsed.GetRequiredValue(JobCommand.Id)));
        if (parsed.GetValue(CommonOptions.Json))
        {
            JobCommand.PrintJson(status);
        }
        else
        {
            Console.WriteLine(status.State == JobState.Cancelled
                ? $"Job {status.Id} is cancelled, at iteration {status.Iteration}."
                : $"Job {status.Id} had already ended: {JobCommand.Standing(status)}.");
        }

        return ExitCode.Done;
    });
}
