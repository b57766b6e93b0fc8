using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Members;

namespace EssGrid.Grains.Placement;

/// <summary>Finds the grains that belong to one silo.</summary>
internal sealed class PinnedGrains(IGrainFactory grains, ISiloStatusOracle membership)
{
    private const char Separator = '|';

    public SiloAddress LocalSilo => membership.SiloAddress;

    public IReadOnlyCollection<SiloAddress> ActiveSilos => membership.GetActiveSilos();

    public static SiloAddress SiloOf(GrainId grain) => SiloAddress.FromParsableString(grain.Key.ToString()!.Split(Separator)[0]);

    /// <summary>An id can be used again for another study, so the key holds the input too.</summary>
    public IStageGrain Stage(JobInput input, int stage) =>
        grains.GetGrain<IStageGrain>(string.Join(Separator, LocalSilo.ToParsableString(), input.JobId, input.Sha256, stage));

    public IMemberGrain Member(SiloAddress silo) => grains.GetGrain<IMemberGrain>(silo.ToParsableString());
}
