using System.Diagnostics.CodeAnalysis;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Intake;

/// <summary>
/// Stands between a request and the queue. An Orleans client stores its input itself, so a silo checks whatever it finds there,
/// and removes it again if no job comes of it.
/// </summary>
internal sealed class Reception(IBlobStore blobs, StudyCache studies, IGrainFactory grains)
{
    private readonly PackageIntake _intake = new(blobs);

    public static void CheckTimeLimit(double? seconds)
    {
        if (seconds is { } limit && !(double.IsFinite(limit) && limit >= 0))
        {
            throw new JobException(JobFault.BadInput, $"The time limit is {limit}. Give a number of seconds, or none.");
        }
    }

    /// <summary>Whether an upload is to be stored. A job may have failed because its input was damaged, so it gets a new one.</summary>
    public static bool NeedsInput([NotNullWhen(false)] JobStatus? job) => job is null or { State: JobState.Failed };

    /// <param name="queue">Makes the job, or finds that its id is taken.</param>
    public async Task<JobStatus> AdmitAsync(JobRequest request, Func<JobRequest, Task<JobStatus>> queue)
    {
        var input = request.Input;
        var job = await grains.GetGrain<ICoordinatorGrain>(BlobNames.Checked(input.JobId, "job id")).GetStatusAsync(TimeSpan.Zero);
        try
        {
            CheckTimeLimit(request.TimeLimitSeconds);
            var header = await Task.Run(() => CheckAsync(input, job));
            return await queue(request with { Name = header.Name, Kind = header.Kind });
        }
        catch (JobException refusal)
        {
            // A job has one input, so the only one under a job's id is its own.
            var inputs = await _intake.ListAsync(input.JobId, CancellationToken.None);
            if (job is null || refusal.Fault == JobFault.Conflict || inputs.Count > 1)
            {
                await _intake.DiscardAsync(input);
            }

            throw;
        }
    }

    private async Task<StudyHeader> CheckAsync(JobInput input, JobStatus? job)
    {
        var stored = NeedsInput(job) ? [] : await blobs.ListAsync(BlobNames.Inputs(input.JobId), CancellationToken.None);
        if (stored.Contains(BlobNames.Outline(input)))
        {
            // The submission is a repeat, and its paths are in their blocks already.
            await blobs.DeleteAsync(BlobNames.Input(input), CancellationToken.None);
        }

        var package = await blobs.ReadAsync(BlobNames.Input(input), CancellationToken.None) is { } whole
            ? await _intake.AdoptAsync(input, whole)
            : await PackageCheck.CheckAsync(await Outline.OpenAsync(blobs, input));
        if (package.Kind is null)
        {
            // This refuses it, unless the silo's host has added the kind.
            using var lease = studies.Lease(input, package);
            await lease.OpenAsync();
        }

        return package.Header;
    }
}
