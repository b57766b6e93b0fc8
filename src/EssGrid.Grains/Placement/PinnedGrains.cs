using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Placement;

/// <summary>Finds a job's grains that belong to one silo.</summary>
internal sealed class PinnedGrains(IGrainFactory grains, ISiloStatusOracle membership)
{
    private const char Separator = '|';

    public SiloAddress LocalSilo => membership.SiloAddress;

    public IReadOnlyCollection<SiloAddress> ActiveSilos => membership.GetActiveSilos();

    public static SiloAddress SiloOf(GrainId grain) => SiloAddress.FromParsableString(grain.Key.ToString()!.Split(Separator)[0]);

    public IStageGrain Stage(JobInput input, int stage) => grains.GetGrain<IStageGrain>($"{Key(LocalSilo, input)}{Separator}{stage}");

    public IScenarioGrain Scenarios(SiloAddress silo, JobInput input) => grains.GetGrain<IScenarioGrain>(Key(silo, input));

    // An id can be used again for another study, so the key holds the input too.
    private static string Key(SiloAddress silo, JobInput input) =>
        string.Join(Separator, silo.ToParsableString(), input.JobId, input.Sha256);
}
