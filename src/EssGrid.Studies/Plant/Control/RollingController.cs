using System.Numerics;
using System.Runtime.CompilerServices;

namespace EssGrid.Studies.Plant.Control;

/// <summary>
/// The first step of the expected-value problem (5) to (13), exactly, for many sizes of battery at once. That step is shared by
/// all scenarios, and each scenario goes its own way after it. Of equally good steps it takes the one nearest to the schedule,
/// since a surplus or a shortfall that is here is surer than one that is forecast.
/// </summary>
internal sealed class RollingController(StorageTerms terms)
{
    private const double RelativeTie = 1e-9;

    private readonly StoredWorth _worth = new(terms);

    /// <summary>Writes the level at which each battery should end the present step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(Horizon horizon, BatteryLanes lanes, Span<double> nextLevelKwh)
    {
        _worth.Load(horizon);
        var offers = terms.Offers(horizon.Market[0], horizon.PvKw[0][0]);
        var tie = RelativeTie * Math.Max(_worth.Highest, Math.Max(offers.StoreScheduled.Price, double.Epsilon / RelativeTie));
        var surplus = offers.StoreSurplus with { Price = offers.StoreSurplus.Price - tie };
        var scheduled = offers.StoreScheduled with { Price = offers.StoreScheduled.Price + tie };
        var shortfall = offers.CoverShortfall with { Price = offers.CoverShortfall.Price + tie };
        var above = offers.SellAbove with { Price = offers.SellAbove.Price - tie };
        var needsStairs = IsInDoubt(surplus) || IsInDoubt(scheduled) || IsInDoubt(shortfall) || IsInDoubt(above);
        for (var lane = 0; lane < nextLevelKwh.Length; lane += Vector<double>.Count)
        {
            Vector<double> level = new(lanes.LevelKwh, lane), usable = new(lanes.UsableKwh, lane);
            Vector<double> mostCharge = new(lanes.MostChargeKwh, lane), mostDischarge = new(lanes.MostDischargeKwh, lane);
            if (needsStairs)
            {
                _worth.PlaceStairs(mostCharge, mostDischarge, usable);
            }

            // Prices rise outward from rest, so a battery that declines part of one offer declines the next, and none goes both ways.
            var (top, bottom) = (Vector.MinNative(level + mostCharge, usable), Vector.MaxNative(level - mostDischarge, default));
            var raised = Charge(Charge(level, top, surplus), top, scheduled);
            var lowered = Discharge(Discharge(level, bottom, shortfall), bottom, above);
            Vector.ConditionalSelect(Vector.GreaterThan<double>(raised, level), raised, lowered).CopyTo(nextLevelKwh[lane..]);
        }
    }

    /// <summary>Whether it depends on the size and the level if an offer pays. At one price, with surplus curtailed, it never does.</summary>
    private bool IsInDoubt(Offer offer) => offer.Kwh > 0 && offer.Price > _worth.Lowest && offer.Price < _worth.Highest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Charge(Vector<double> levelKwh, Vector<double> topKwh, Offer offer)
    {
        var limitKwh = Vector.MinNative(levelKwh + new Vector<double>(offer.Kwh), topKwh);
        return IsInDoubt(offer) ? _worth.Rise(levelKwh, limitKwh, offer.Price) : offer.Price < _worth.Highest ? limitKwh : levelKwh;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Discharge(Vector<double> levelKwh, Vector<double> bottomKwh, Offer offer)
    {
        var limitKwh = Vector.MaxNative(levelKwh - new Vector<double>(offer.Kwh), bottomKwh);
        return IsInDoubt(offer) ? _worth.Fall(levelKwh, limitKwh, offer.Price) : offer.Price > _worth.Lowest ? limitKwh : levelKwh;
    }
}
