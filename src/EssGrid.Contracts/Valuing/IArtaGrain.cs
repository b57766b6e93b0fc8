using EssGrid.Contracts.Jobs;
using Orleans.Concurrency;

namespace EssGrid.Contracts.Valuing;

/// <summary>One block of sample paths, keyed by the name of its blob.</summary>
[Alias("essgrid.arta")]
public interface IArtaGrain : IGrainWithStringKey
{
    /// <summary>Draws the block into the blob store, with the sampler of a job's study, unless it is there.</summary>
    [Alias("store"), ResponseTimeout("00:30:00")]
    Task StoreAsync(JobInput input, int block);

    /// <summary>As <see cref="StoreAsync"/>, and returns the blob.</summary>
    [Obsolete("A block can be larger than any message. Call StoreAsync, and read the blob.")]
    [Alias("draw"), ResponseTimeout("00:30:00")]
    Task<Immutable<byte[]>> DrawAsync(JobInput input, int block);
}
