using System.Diagnostics;
using System.Security.Cryptography;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Intake;
using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Clients;

/// <summary>Makes a job of an upload, which is never held whole. What can be refused without reading it is refused first.</summary>
internal sealed class Submission(IGrainFactory grains, IBlobStore blobs)
{
    private readonly PackageIntake _intake = new(blobs);

    /// <param name="announcedSha256">The upload's hash, where its sender has stated that. It serves only to refuse sooner.</param>
    public async Task<JobStatus> SubmitAsync(
        string id, Stream upload, string? announcedSha256, double? timeLimitSeconds, CancellationToken cancellation)
    {
        BlobNames.Checked(id, "job id");
        Reception.CheckTimeLimit(timeLimitSeconds);
        var job = await grains.GetGrain<ICoordinatorGrain>(id).GetStatusAsync(TimeSpan.Zero);
        var stored = job is null ? [] : await _intake.ListAsync(id, cancellation);
        RefuseAnother(id, announcedSha256, stored);

        JobRequest request;
        if (Reception.NeedsInput(job) || stored.Count == 0)
        {
            var (input, package) = await _intake.StoreAsync(id, upload, cancellation);
            request = new(input, package.Header.Name, package.Header.Kind, timeLimitSeconds, Activity.Current?.Id);
        }
        else
        {
            var sha256 = Convert.ToHexStringLower(await SHA256.HashDataAsync(upload, cancellation));
            RefuseAnother(id, sha256, stored);
            request = new(new(id, sha256), job.Name, job.Kind, timeLimitSeconds, Activity.Current?.Id);
        }

        return await grains.GetGrain<IRegistryGrain>(0).SubmitAsync(request);
    }

    private static void RefuseAnother(string id, string? sha256, HashSet<string> stored)
    {
        if (sha256 is not null && stored.Count > 0 && !stored.Contains(sha256))
        {
            throw new JobException(JobFault.Conflict, $"Job {id} exists, with another study. Choose another id, or delete that job.");
        }
    }
}
