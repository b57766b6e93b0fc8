using EssGrid.Contracts.Jobs;
using EssGrid.Formats.Results;
using EssGrid.Grains.Jobs;
using EssGrid.Reports;

namespace EssGrid.Cli.Running;

/// <summary>What the console does with a job that has ended, wherever it ran.</summary>
internal static class JobEnding
{
    public static int ExitCodeOf(JobStatus status) => status switch
    {
        { Result: ResultStatus.Optimal or ResultStatus.Heuristic } => ExitCode.Done,
        { Result: ResultStatus.Limit } => ExitCode.Stopped,
        { BadInput: true } => ExitCode.BadInput,
        _ => ExitCode.Failed,
    };

    /// <summary>Says on standard error why a job has no result.</summary>
    public static int Explain(JobStatus status)
    {
        Console.Error.WriteLine(status switch
        {
            { State: JobState.Cancelled } => $"error: Job {status.Id} was cancelled. Submit it again to resume it.",
            { Result: ResultStatus.Limit } => "Stopped before there was a plan, so no results were written.",
            _ => $"error: {status.Error}",
        });
        return ExitCodeOf(status);
    }

    /// <summary>Copies a job's files to a folder, and prints its answer.</summary>
    public static async Task<int> DeliverAsync(JobStatus status, Func<string, Task<ReadOnlyMemory<byte>>> read, Delivery delivery)
    {
        if (status.Files is null)
        {
            return Explain(status);
        }

        var files = await Task.WhenAll(status.Files.Select(async name => new PublishedFile(name, await read(name))));
        delivery.Folder.Write(files);
        if (delivery.AsJson)
        {
            await using var output = Console.OpenStandardOutput();
            await output.WriteAsync(files.Single(file => file.Name == ResultFiles.JsonName).Content);
        }
        else
        {
            Console.WriteLine(status.Summary?.TrimEnd());
            Console.WriteLine($"\nReport: {Path.Combine(delivery.Folder.Location, Report.FileName)}");
        }

        return ExitCodeOf(status);
    }
}

/// <param name="AsJson">Whether to print <c>result.json</c> in place of the summary.</param>
internal sealed record Delivery(ResultFolder Folder, bool AsJson);
