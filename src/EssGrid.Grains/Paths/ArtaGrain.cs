using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using Orleans.Concurrency;
using Orleans.Placement;

namespace EssGrid.Grains.Paths;

/// <summary>Draws a block of paths into the blob store once, however many silos and jobs ask for it at the same time.</summary>
[GrainType("arta"), PreferLocalPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class ArtaGrain(IBlobStore blobs, StudyCache studies, SolverPool pool, PathCache cache) : Grain, IArtaGrain
{
    private bool _hasDrawn;

    /// <summary>The caller has just found the blob missing, so it can be there only if it was drawn here meanwhile.</summary>
    public Task StoreAsync(JobInput input, int block) => _hasDrawn ? ReadOrDrawAsync(input, block) : DrawAndStoreAsync(input, block);

    public async Task<Immutable<byte[]>> DrawAsync(JobInput input, int block) => new((await ReadOrDrawAsync(input, block)).ToArray());

    private async Task<ReadOnlyMemory<byte>> ReadOrDrawAsync(JobInput input, int block) =>
        await blobs.ReadAsync(this.GetPrimaryKeyString(), CancellationToken.None) is { } stored && PathBlock.Read(stored) is not null
            ? stored
            : await DrawAndStoreAsync(input, block);

    private async Task<ReadOnlyMemory<byte>> DrawAndStoreAsync(JobInput input, int block)
    {
        var name = this.GetPrimaryKeyString();
        using var lease = studies.Lease(input);
        var sampler = (await lease.OpenAsync()).Study.Sampler!;
        var paths = new double[PathBlock.Size][];
        try
        {
            await pool.RunAsync(new(), paths.Length, i => paths[i] = sampler.Draw((block * PathBlock.Size) + i), CancellationToken.None);
        }
        catch (Exception exception)
        {
            throw Failures.ForGood("Drawing sample paths", exception);
        }

        var drawn = PathBlock.Write(paths);
        await blobs.WriteAsync(name, drawn, CancellationToken.None);
        _hasDrawn = true;
        cache.Offer(name, paths);
        Telemetry.PathsDrawn.Add(paths.Length);
        return drawn;
    }
}
