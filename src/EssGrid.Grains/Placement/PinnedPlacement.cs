using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace EssGrid.Grains.Placement;

/// <summary>Puts a grain on the silo that its key starts with, and nowhere else.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.pinned-placement")]
internal sealed class PinnedPlacement : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class PinnedPlacementAttribute() : PlacementAttribute(new PinnedPlacement());

internal sealed class PinnedPlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silo = PinnedGrains.SiloOf(target.GrainIdentity);
        return context.GetCompatibleSilos(target).Contains(silo)
            ? Task.FromResult(silo)
            : throw new SiloUnavailableException($"Silo {silo} is not in the cluster.");
    }
}
