using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Cli.Running;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cli.Commands;

internal sealed class StatusCommand : ICommandDefinition
{
    public Command Create() => new Command("status", "Says where a job stands.") { JobCommand.Id, CommonOptions.Json }
        .Connected(async (parsed, client) =>
        {
            var status = await client.StatusAsync(parsed.GetRequiredValue(JobCommand.Id));
            if (parsed.GetValue(CommonOptions.Json))
            {
                JobCommand.PrintJson(status);
            }
            else
            {
                Print(status);
            }

            return ExitCode.Done;
        });

    private static void Print(JobStatus status)
    {
        (string Label, string? Text)[] facts =
        [
            ("Job", status.Id),
            ("Study", $"{status.Name} ({status.Kind})"),
            ("State", JobCommand.Standing(status)),
            ("Progress", status.State == JobState.Running ? ProgressLine.Of(status) : $"iteration {status.Iteration}"),
            ("Waiting", status.Waiting is { } cause ? $"for {cause}" : null),
            ("Submitted", JobCommand.LocalTime(status.SubmittedAt)),
            ("Ended", status.FinishedAt is { } ended ? JobCommand.LocalTime(ended) : null),
            ("Reason", status.Error),
        ];
        foreach (var (label, text) in facts.Where(fact => fact.Text is not null))
        {
            Console.WriteLine($"{label,-11}{ProgressLine.Printable(text!)}");
        }
    }
}
