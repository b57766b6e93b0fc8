using System.CommandLine;
using EssGrid.Cli.Cluster;

namespace EssGrid.Cli.Commands;

internal sealed class DeleteCommand : ICommandDefinition
{
    public Command Create() =>
        new Command("delete", "Removes a job that has ended, with its inputs, checkpoints and results.") { JobCommand.Id }
            .Connected(async (parsed, client) =>
            {
                // The deletion itself is content with a job that is gone, so that it can be retried; a mistyped id is not.
                var id = (await client.StatusAsync(parsed.GetRequiredValue(JobCommand.Id))).Id;
                return await client.CallAsync(async jobs =>
                {
                    await jobs.DeleteAsync(id);
                    Console.WriteLine($"Job {id} is deleted.");
                    return ExitCode.Done;
                });
            });
}
