using Orleans.GrainDirectory;

namespace EssGrid.Grains.Placement;

/// <summary>
/// For grains that need no entry in the cluster's directory: a pair, which only its stage calls, and a grain whose key names its silo.
/// An entry would cost three messages, and wait for any frozen silo that happened to hold it.
/// </summary>
internal sealed class NoDirectory : IGrainDirectory
{
    public const string Name = "none";

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
