using System.CommandLine;
using EssGrid.Cli.Running;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Clients;

namespace EssGrid.Cli.Cluster;

/// <summary>What the commands that talk to a cluster share.</summary>
internal static class JobCommand
{
    public static Argument<string> Id { get; } = new("ID") { Description = "The job's id, as 'submit' printed it." };

    /// <summary>Adds the options that name a cluster to a command, and gives its action a client.</summary>
    public static Command Connected(this Command command, Func<ParseResult, ClusterClient, Task<int>> action)
    {
        command.Add(ClusterOptions.Server);
        command.Add(ClusterOptions.CaFile);
        command.Add(ClusterOptions.Storage);
        command.Add(ClusterOptions.Name);
        command.Add(ClusterOptions.TlsFolder);
        command.SetAction(async (parsed, _) =>
        {
            await using var client = ClusterOptions.Client(parsed, Environment.GetEnvironmentVariable);
            client.OnWaiting = Console.Error.WriteLine;
            return await action(parsed, client);
        });
        return command;
    }

    public static Task<JobStatus> StatusAsync(this ClusterClient client, string id, TimeSpan wait = default) =>
        client.CallAsync(jobs => jobs.GetStatusAsync(id, wait));

    public static void PrintJson(JobStatus status) => Console.WriteLine(JobJson.Of(status));

    /// <summary>Shows a job's progress until it ends. Ctrl+C ends only the watching.</summary>
    public static async Task<JobStatus> WatchAsync(this ClusterClient client, JobStatus status, bool isQuiet)
    {
        using var display = new ProgressDisplay(isQuiet);
        client.OnWaiting = display.Note;
        while (!status.HasEnded())
        {
            display.Show(status);
            status = await client.StatusAsync(status.Id, 2 * display.Interval);
        }

        return status;
    }

    /// <summary>Prints the answer of a job that has ended, or why it has none.</summary>
    public static int Conclude(JobStatus status, TextWriter answer)
    {
        if (status.Files is null)
        {
            return JobEnding.Explain(status);
        }

        answer.WriteLine(status.Summary?.TrimEnd());
        answer.WriteLine($"\n'essgrid results {status.Id}' fetches the report and the tables.");
        return JobEnding.ExitCodeOf(status);
    }

    /// <summary>The state, and for a job that is done the status of its result.</summary>
    public static string Standing(JobStatus status) =>
        (status.Result is { } result ? $"{status.State} ({result})" : $"{status.State}").ToLowerInvariant();

    public static string LocalTime(DateTimeOffset time) => $"{time.ToLocalTime():yyyy-MM-dd HH:mm}";
}
