namespace EssGrid.Studies.Plant.Control;

/// <summary>Turns a step's market into offers to the cells: how much they may take in or give out, at what price for a stored kWh.</summary>
/// <param name="WearCostPerKwh">Paid on each kWh drawn from the cells: the convex estimate of equation (7).</param>
internal sealed record StorageTerms(double StepHours, double ChargeEfficiency, double DischargeEfficiency, double WearCostPerKwh)
{
    /// <summary>The change in stored energy over a step for each kW of charge: equation (13).</summary>
    public double StoredPerKw { get; } = StepHours * ChargeEfficiency;

    public double DrawnPerKw { get; } = StepHours / DischargeEfficiency;

    /// <summary>What a stored kWh would fetch at the mean price, after losses and wear.</summary>
    public double LeftoverWorth(Horizon horizon) => Math.Max(0, Earned(horizon.MeanPricePerKwh));

    /// <summary>The terminal power, positive when discharging, that changes the stored energy by so much.</summary>
    public double PowerKw(double storedKwh) => -storedKwh / (storedKwh > 0 ? StoredPerKw : DrawnPerKw);

    /// <summary>The battery charges from the plant alone (11), so the two charges add up to the plant's power.</summary>
    public StepOffers Offers(in MarketStep market, double pvKw) => new(
        new(double.MaxNative(0, pvKw - market.ScheduleKw) * StoredPerKw, market.WorthAbove / ChargeEfficiency),
        new(double.MinNative(pvKw, market.ScheduleKw) * StoredPerKw, market.WorthBelow / ChargeEfficiency),
        new(double.MaxNative(0, market.ScheduleKw - pvKw) * DrawnPerKw, Earned(market.WorthBelow)),
        new(double.PositiveInfinity, Earned(market.WorthAbove)));

    private double Earned(double worthAtTerminal) => (worthAtTerminal * DischargeEfficiency) - WearCostPerKwh;
}

internal readonly record struct Offer(double Kwh, double Price);

/// <summary>Two ways to charge, the cheaper first, and two to discharge, the dearer first.</summary>
/// <param name="StoreSurplus">Charge with power above the schedule.</param>
/// <param name="StoreScheduled">Charge with power that the schedule needs.</param>
/// <param name="CoverShortfall">Discharge up to the schedule.</param>
/// <param name="SellAbove">Discharge beyond it.</param>
internal readonly record struct StepOffers(Offer StoreSurplus, Offer StoreScheduled, Offer CoverShortfall, Offer SellAbove)
{
    public double CheapestCharge =>
        StoreSurplus.Kwh > 0 ? StoreSurplus.Price : StoreScheduled.Kwh > 0 ? StoreScheduled.Price : double.PositiveInfinity;

    public double DearestDischarge => CoverShortfall.Kwh > 0 ? CoverShortfall.Price : SellAbove.Price;

    /// <summary>The change in stored energy that pays if a stored kWh has some worth, the battery's limits aside.</summary>
    public double MoveKwh(double worth) =>
        (StoreSurplus.Price < worth ? StoreSurplus.Kwh : 0) + (StoreScheduled.Price < worth ? StoreScheduled.Kwh : 0)
        - (CoverShortfall.Price > worth ? CoverShortfall.Kwh : 0) - (SellAbove.Price > worth ? SellAbove.Kwh : 0);
}
