using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Placement;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace EssGrid.Grains.Members;

/// <summary>Answers on whichever silo is asked, so that it needs neither the storage nor any other silo.</summary>
[GrainType("roster"), StatelessWorker(1), Reentrant, GrainDirectory(NoDirectory.Name)]
internal sealed class RosterGrain(PinnedGrains grains, TimeProvider time) : Grain, IRosterGrain
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    public Task<SiloLoad[]> ListAsync() => Task.WhenAll(grains.ActiveSilos.Order().Select(DescribeAsync));

    private async Task<SiloLoad> DescribeAsync(SiloAddress silo)
    {
        var asking = grains.Member(silo).DescribeAsync();
        asking.Ignore();
        return await asking.EndsWithinAsync(LongestWait, time) && asking.IsCompletedSuccessfully
            ? asking.Result
            : new() { Address = $"{silo.Endpoint}", State = "not answering" };
    }
}
