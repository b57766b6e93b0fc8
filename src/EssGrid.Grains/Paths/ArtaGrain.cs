using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using Orleans.Concurrency;
using Orleans.Placement;

namespace EssGrid.Grains.Paths;

/// <summary>Reads or draws a block of paths once, however many silos and jobs ask for it at the same time.</summary>
[GrainType("arta"), PreferLocalPlacement]
internal sealed class ArtaGrain(IBlobStore blobs, StudyCache studies, SolverPool pool) : Grain, IArtaGrain
{
    /// <summary>Long enough for every silo of a job to ask, and too short for the blocks of a large one to pile up.</summary>
    private static readonly TimeSpan Kept = TimeSpan.FromSeconds(2);

    private byte[]? _stored;

    public async Task<Immutable<byte[]>> DrawAsync(JobInput input, int block)
    {
        if (_stored is null)
        {
            _stored = (await ReadOrDrawAsync(input, block)).ToArray();
            this.RegisterGrainTimer(LeaveAsync, Kept, Timeout.InfiniteTimeSpan);
        }

        return new(_stored);
    }

    private Task LeaveAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task<ReadOnlyMemory<byte>> ReadOrDrawAsync(JobInput input, int block)
    {
        var name = this.GetPrimaryKeyString();
        if (await blobs.ReadAsync(name, CancellationToken.None) is { } stored && PathBlock.Read(stored) is not null)
        {
            return stored;
        }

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
        Telemetry.PathsDrawn.Add(paths.Length);
        return drawn;
    }
}
