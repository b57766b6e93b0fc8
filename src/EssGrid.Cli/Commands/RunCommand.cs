using System.CommandLine;
using EssGrid.Cli.Running;
using EssGrid.Contracts.Jobs;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;

namespace EssGrid.Cli.Commands;

internal sealed class RunCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new Command("run", "Runs a study on this machine. The same command resumes a run that was interrupted.")
        {
            CommonOptions.Study,
            CommonOptions.Out,
            CommonOptions.Set,
            CommonOptions.Threads,
            CommonOptions.Json,
            CommonOptions.Quiet,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(CommonOptions.Out);
        var silo = new EmbeddedSilo(ResultFolder.WorkFolder(path), new() { Threads = parsed.GetValue(CommonOptions.Threads) });
        var package = StudyReader.Read(parsed.GetRequiredValue(CommonOptions.Study), parsed.Overrides());

        using var interrupts = new Interrupts();
        using var folder = new ResultFolder(path);
        using var job = await silo.RunAsync(package);
        using var display = new ProgressDisplay(parsed.GetValue(CommonOptions.Quiet));
        if (job.Queued.Iteration > 0)
        {
            display.Note($"Resuming from iteration {job.Queued.Iteration}.");
        }
        else if (await HasOthersCheckpointAsync(silo.Blobs, job.Queued.Id))
        {
            display.Note("Starting over: the checkpoint here is of another problem. An input has changed, or this version models it otherwise.");
        }

        var status = await FollowAsync(job, display, interrupts);
        display.Dispose();

        var exitCode = await JobEnding.DeliverAsync(
            status,
            async name => (await silo.Blobs.ReadAsync(BlobNames.Result(status.Id, name), CancellationToken.None))!.Value,
            new(folder, parsed.GetValue(CommonOptions.Json)));

        var isOver = status.BadInput || status.Result is not (null or ResultStatus.Limit) || status.Iteration == 0;
        await silo.TidyAsync(status.Id, keepCheckpoints: !isOver);
        if (status.Result == ResultStatus.Limit && !isOver)
        {
            display.Note($"The same command resumes from iteration {status.Iteration}.");
        }

        return exitCode;
    }

    private static async Task<bool> HasOthersCheckpointAsync(IBlobStore blobs, string jobId) =>
        (await blobs.ListAsync(BlobNames.AllJobs, CancellationToken.None))
            .Any(name => !name.StartsWith(BlobNames.Job(jobId), StringComparison.Ordinal));

    private static async Task<JobStatus> FollowAsync(EmbeddedJob job, ProgressDisplay display, Interrupts interrupts)
    {
        var status = job.Queued;
        var isConcluding = false;
        while (!status.HasEnded())
        {
            var asking = job.Coordinator.GetStatusAsync(display.Interval);
            if (!isConcluding && await Task.WhenAny(asking, interrupts.Requested) != asking)
            {
                isConcluding = true;
                display.Note("Stopping with the best plan so far. Press Ctrl+C again to leave without it.");
                await job.Coordinator.ConcludeAsync();
            }

            status = (await asking)!;
            display.Show(status);
        }

        return status;
    }
}
