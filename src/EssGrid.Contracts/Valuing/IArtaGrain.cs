using EssGrid.Contracts.Jobs;

namespace EssGrid.Contracts.Valuing;

/// <summary>One block of sample paths, keyed by the name of its blob.</summary>
[Alias("essgrid.arta")]
public interface IArtaGrain : IGrainWithStringKey
{
    /// <summary>Makes sure that the block is in the blob store, drawing it with the sampler of a job's study if it is not.</summary>
    [Alias("draw"), ResponseTimeout("00:30:00")]
    Task DrawAsync(JobInput input, int block);
}
