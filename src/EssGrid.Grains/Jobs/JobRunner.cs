using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Members;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Storage;
using Microsoft.Extensions.Hosting;

namespace EssGrid.Grains.Jobs;

/// <summary>What the runs of jobs on one silo share.</summary>
internal sealed record JobRunner(
    StorageWatch Blobs, StudyCache Studies, PinnedGrains Grains, MemberWatch Members, IPublisher Publisher, IHostApplicationLifetime Host)
{
    /// <summary>Signalled when the silo has been told to stop.</summary>
    public CancellationToken Leaving => Host.ApplicationStopping;

    public JobRun Start(JobRequest request, int iteration) => new(this, request, iteration);
}
