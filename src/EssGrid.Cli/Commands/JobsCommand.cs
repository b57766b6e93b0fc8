using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Cli.Running;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Clients;

namespace EssGrid.Cli.Commands;

internal sealed class JobsCommand : ICommandDefinition
{
    public Command Create() => new Command("jobs", "Lists a cluster's jobs.") { CommonOptions.Json }.Connected(async (parsed, client) =>
    {
        var jobs = await client.CallAsync(service => service.ListAsync());
        Console.WriteLine(
            parsed.GetValue(CommonOptions.Json) ? JobJson.Of(jobs)
            : jobs is [] ? "There are no jobs."
            : Table(jobs));
        return ExitCode.Done;
    });

    private static string Table(JobStatus[] jobs) => TextTable.Of(
        ["ID", "STATE", "ITERATION", "SUBMITTED", "KIND", "NAME"],
        jobs.Select(job => new[] { job.Id, JobCommand.Standing(job), $"{job.Iteration}", JobCommand.LocalTime(job.SubmittedAt), job.Kind, job.Name }));
}
