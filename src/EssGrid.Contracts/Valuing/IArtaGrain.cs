using EssGrid.Contracts.Jobs;
using Orleans.Concurrency;

namespace EssGrid.Contracts.Valuing;

/// <summary>One block of sample paths, keyed by the name of its blob.</summary>
[Alias("essgrid.arta")]
public interface IArtaGrain : IGrainWithStringKey
{
    /// <summary>The block as the blob store holds it. One that is not there is first drawn, with the sampler of a job's study.</summary>
    [Alias("draw"), ResponseTimeout("00:30:00")]
    Task<Immutable<byte[]>> DrawAsync(JobInput input, int block);
}
