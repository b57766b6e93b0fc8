using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using Orleans.Placement;

namespace EssGrid.Grains.Paths;

/// <summary>Draws a block of paths once, however many silos and jobs ask for it at the same time.</summary>
[GrainType("arta"), PreferLocalPlacement]
internal sealed class ArtaGrain(IBlobStore blobs, StudyCache studies, SolverPool pool) : Grain, IArtaGrain
{
    public async Task DrawAsync(JobInput input, int block)
    {
        DeactivateOnIdle();
        using var lease = studies.Lease(input);
        var sampler = (await lease.OpenAsync()).Study.Sampler!;
        var name = BlobNames.Paths(sampler.Fingerprint, block);
        if (PathBlock.Read(await blobs.ReadAsync(name, CancellationToken.None)) is not null)
        {
            return;
        }

        var paths = new double[PathBlock.Size][];
        try
        {
            await pool.RunAsync(new(), paths.Length, i => paths[i] = sampler.Draw((block * PathBlock.Size) + i), CancellationToken.None);
        }
        catch (Exception exception)
        {
            throw Failures.ForGood("Drawing sample paths", exception);
        }

        await blobs.WriteAsync(name, PathBlock.Write(paths), CancellationToken.None);
        Telemetry.PathsDrawn.Add(paths.Length);
    }
}
