namespace EssGrid.Studies.Plant.Control;

/// <summary>
/// The terms of one step: equations (6) and (9). The plant curtails whatever it does not pay to deliver, so its revenue never
/// falls with more power, and rises no faster above the schedule than below it. That holds at negative prices too.
/// </summary>
internal readonly record struct MarketStep(double ScheduleKw, double PricePerKwh, double PenaltyPerKwh, Surplus Surplus)
{
    /// <summary>What a kWh is worth while the plant is short of its schedule.</summary>
    public double WorthBelow => double.MaxNative(0, PricePerKwh + PenaltyPerKwh);

    public double WorthAbove => Surplus == Surplus.Paid ? double.MaxNative(0, PricePerKwh) : 0;

    /// <param name="availableKw">The plant's power, plus discharge, less charge: equation (1).</param>
    public double DeliveredKw(double availableKw) =>
        PricePerKwh + PenaltyPerKwh < 0 ? 0
        : Surplus == Surplus.Paid && PricePerKwh >= 0 ? availableKw
        : double.MinNative(availableKw, ScheduleKw);

    public double ShortfallKw(double deliveredKw) => double.MaxNative(0, ScheduleKw - deliveredKw);
}
