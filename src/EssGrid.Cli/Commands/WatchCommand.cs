using System.CommandLine;
using EssGrid.Cli.Cluster;

namespace EssGrid.Cli.Commands;

internal sealed class WatchCommand : ICommandDefinition
{
    public Command Create() => new Command("watch", "Follows a job to its end, and exits with its code. Ctrl+C leaves the job running.")
    {
        JobCommand.Id,
        CommonOptions.Json,
        CommonOptions.Quiet,
    }.Connected(async (parsed, client) =>
    {
        var first = await client.StatusAsync(parsed.GetRequiredValue(JobCommand.Id));
        var status = await client.WatchAsync(first, parsed.GetValue(CommonOptions.Quiet));
        if (!parsed.GetValue(CommonOptions.Json))
        {
            return JobCommand.Conclude(status, Console.Out);
        }

        JobCommand.PrintJson(status);
        return JobCommand.Conclude(status, TextWriter.Null);
    });
}
