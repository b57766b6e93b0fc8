using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Cli.Running;
using EssGrid.Silo.Clients;

namespace EssGrid.Cli.Commands;

internal sealed class LogsCommand : ICommandDefinition
{
    public Command Create() => new Command("logs", "Lists what has happened to a job.") { JobCommand.Id, CommonOptions.Json }
        .Connected(async (parsed, client) =>
        {
            var events = await client.CallAsync(service => service.ListEventsAsync(parsed.GetRequiredValue(JobCommand.Id)));
            var lines = events.Select(each => ProgressLine.Printable($"{each.At.ToLocalTime():yyyy-MM-dd HH:mm:ss}  {each.Text}"));
            Console.WriteLine(parsed.GetValue(CommonOptions.Json)
                ? JobJson.OfEvents(events)
                : string.Join(Environment.NewLine, lines.DefaultIfEmpty("The job has no events on record.")));
            return ExitCode.Done;
        });
}
