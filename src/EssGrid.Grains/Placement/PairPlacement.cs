using EssGrid.Grains.Members;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace EssGrid.Grains.Placement;

/// <summary>Puts a pair on the silo that has its scenario's warm start, unless that one is far busier than another.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.pair-placement")]
internal sealed class PairPlacement : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class PairPlacementAttribute() : PlacementAttribute(new PairPlacement());

internal sealed class PairPlacementDirector(Seating seating, MemberWatch members) : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        SiloAddress[] fit = [.. context.GetCompatibleSilos(target).Where(members.IsFit)];
        return Task.FromResult(seating.Place(target.GrainIdentity, home => fit is [] ? context.LocalSilo : Choose(home, fit, seating.BacklogOf)));
    }

    /// <summary>Moving a warm start costs a message, so the longer every silo has work in hand, the more imbalance is put up with.</summary>
    /// <param name="backlogOf">The unanswered pairs for each of a silo's threads.</param>
    public static SiloAddress Choose(SiloAddress? home, SiloAddress[] silos, Func<SiloAddress, double> backlogOf)
    {
        var idlest = silos.MinBy(backlogOf)!;
        return home is not null && silos.Contains(home) && backlogOf(home) < 1 + (2 * backlogOf(idlest)) ? home : idlest;
    }
}
