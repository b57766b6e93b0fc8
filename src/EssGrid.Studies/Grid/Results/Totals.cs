namespace EssGrid.Studies.Grid.Results;

// These are laid over arrays of numbers, and checkpoints hold those arrays: every field is a double, and their order is a stored format.

internal struct YearTotals
{
    public double Cost;
    public double GenerationCost;
    public double ReserveCost;
    public double ChargedMwh;
    public double DischargedMwh;
    public double PassedThroughMwh;
    public double UnservedMwh;
    public double LossOfLoadHours;
    public double UnmetReserveMwh;
    public double RenewableShortfallMwh;
    public double CurtailedMwh;
    public double RenewableMwh;
    public double ServedMwh;

    /// <summary>1 where some angle is past 180°, against (18).</summary>
    public double AngleBreach;

    public readonly Adequacy Adequacy =>
        new(UnservedMwh, LossOfLoadHours, UnmetReserveMwh, RenewableShortfallMwh, CurtailedMwh, ServedMwh > 0 ? RenewableMwh / ServedMwh : 0);
}

internal struct HourTotals
{
    public double DemandMw;
    public double ThermalMw;
    public double WindMw;
    public double SolarMw;
    public double ChargeMw;
    public double DischargeMw;
    public double StoredMwh;
    public double CurtailedMw;
    public double UnservedMw;
    public double NetLoadMw;
}

internal struct LineTotals
{
    public double HoursAtLimit;
    public double ValuePerMw;
}

/// <param name="Bus">-1 for reserve.</param>
internal readonly record struct HourShortage(double Period, double Hour, double Bus, double Mw);
